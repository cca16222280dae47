// Tells the user what a signed copy will do, before they import it.

import { type Forecast, usesVault } from './forecast.js';
import type { Removal } from './remove.js';
import type { ScriptFaults } from './script-faults.js';
import type { Outcome } from './types.js';
import { counted, named } from './walk.js';

/** What happened at the collection, a folder or a request. */
export interface Installation extends Removal, ScriptFaults {
  /** Undefined for the collection and for a folder. */
  forecast: Forecast | undefined;
  stopsRedirects: boolean;
  hadPaytronixScript: boolean;
}

/** Each completes "3 of 8 requests …". */
const RESULTS = {
  signed: 'will be signed, because the URL has /api/v1',
  maybe: 'will be signed only if a variable in the URL supplies /api/v1',
  refused: 'cannot be signed, and will not be sent to the API',
  broken: 'will not be signed until a script is fixed',
  unsigned: 'will be sent unsigned, because the URL has no /api/v1 or signing is off',
};

const SECRET_IN_VAULT =
  "The collection's hmac_secret is a {{vault:…}} variable, which scripts cannot read. No request will be sent unless a script or an environment sets hmac_secret.";

export function summarise(places: Installation[]): Outcome {
  const requests = places.filter(({ isRequest }) => isRequest);
  const replaced = places.filter(({ hadPaytronixScript }) => hadPaytronixScript);
  const hasHostList = [places[0]?.item.variable]
    .flat()
    .some((each) => Object(each).key === 'hmac_hosts' && Object(each).value && !Object(each).disabled);
  const changes = [
    ...countResults(requests, places),
    hasHostList && 'The variable hmac_hosts limits signing to the hosts that it names.',
    ...describeRedirects(requests),
    replaced.length > 0 && `Paytronix's script is removed from ${named(replaced)}.`,
    places.some(({ notes }) => notes.length > 0) &&
      'The earlier px-hmac script is removed, along with any edits inside its functions.',
  ];
  return {
    changes: changes.filter((line) => line !== false),
    warnings: [
      ...(usesVault(places[0]?.item, '{{hmac_secret}}') ? [SECRET_IN_VAULT] : []),
      ...warnOfRequests(requests),
      ...places.flatMap(({ warnings }) => warnings),
    ],
  };
}

function countResults(requests: Installation[], places: Installation[]): string[] {
  if (requests.length === 0) return ['The collection has no requests yet.'];
  const broken = new Set<unknown>(places.filter(({ breaksHook }) => breaksHook).map(({ item }) => item));
  const resultOf = ({ forecast, item, above }: Installation): keyof typeof RESULTS => {
    if (forecast?.isApiRequest === 'no') return 'unsigned';
    if ([above[0], item, forecast?.queryAuthFrom].some((each) => broken.has(each))) return 'broken';
    if (forecast?.refusal) return 'refused';
    return forecast?.isApiRequest === 'yes' ? 'signed' : 'maybe';
  };
  return Object.entries(RESULTS).flatMap(([result, text]) => {
    const { length } = requests.filter((request) => resultOf(request) === result);
    return length > 0 ? [`${length} of ${counted(requests.length, 'request')} ${text}.`] : [];
  });
}

function describeRedirects(requests: Installation[]): string[] {
  const stopped = requests.filter(({ stopsRedirects }) => stopsRedirects);
  if (stopped.length === 0) return [];
  const unsure = stopped.filter(({ forecast }) => forecast?.isApiRequest === 'maybe');
  const all = `Following redirects is turned off in ${counted(stopped.length, 'request')}, because a signature is valid for only one URL.`;
  if (unsure.length === 0) return [all];
  return [
    `${all} That includes ${named(unsure)}, where a variable decides the URL. Turn it back on for requests that call another service.`,
  ];
}

/** One warning for each reason, with the names of all the requests that it applies to. */
function warnOfRequests(requests: Installation[]): string[] {
  const byWarning = new Map<string, Installation[]>();
  for (const request of requests) {
    const { isApiRequest = 'no', refusal, changes = [] } = request.forecast ?? {};
    if (isApiRequest === 'no') continue;
    const condition = isApiRequest === 'maybe' ? ' to the API' : '';
    for (const text of refusal ? [`will not be sent${condition}, because ${refusal}`] : changes)
      byWarning.set(text, [...(byWarning.get(text) ?? []), request]);
  }
  return Array.from(byWarning, ([text, places]) => `${named(places)} ${text}`);
}
