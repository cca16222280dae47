// Tells the user what a signed copy will do, before they import it.

import type { Forecast } from './forecast.js';
import type { Removal } from './remove.js';
import { REPLACES_HEADER, type ScriptFaults } from './script-faults.js';
import type { Item, Outcome } from './types.js';
import { filledIn, usesVault } from './variables.js';
import { counted, named, type Warning } from './walk.js';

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
  maybe: 'will be signed only if the URL is an API call, which depends on a variable that the collection does not set',
  refused: 'cannot be signed, and will not be sent to the API',
  broken: 'will not be signed until a script is fixed',
  unsigned:
    'will be sent unsigned, because the URL has no /api/v1, hmac_hosts does not name the host, or signing is off',
};

const SECRET_IN_VAULT =
  "The collection's hmac_secret is a {{vault:…}} variable, which scripts cannot read. No request will be sent unless a script or an environment sets hmac_secret.";
const SECRET_IN_FILE =
  "The collection's variables hold the value of hmac_secret, so anyone who gets the copy gets the secret. Keep the secret in an environment instead.";

export function summarise(places: Installation[]): Outcome {
  const requests = places.filter(({ isRequest }) => isRequest);
  const replaced = places.filter(({ hadPaytronixScript }) => hadPaytronixScript);
  const collection = places[0]?.item;
  const usesVariables =
    requests.some(({ forecast }) => forecast?.mayBeSigned) && [collection?.variable ?? []].flat().length > 0;
  const changes = [
    ...countResults(requests, places),
    usesVariables && "These counts use the collection's own variables. An environment or a script can override them.",
    ...describeRedirects(requests),
    replaced.length > 0 && `Paytronix's script is removed from ${named(replaced)}.`,
    places.some(({ notes }) => notes.length > 0) &&
      'The earlier px-hmac script is removed, along with any edits inside its functions.',
  ];
  return {
    changes: changes.filter((line) => line !== false),
    warnings: [
      ...(usesVault(collection, '{{hmac_secret}}') ? [SECRET_IN_VAULT] : []),
      ...(holdsSecret(collection) ? [SECRET_IN_FILE] : []),
      ...warnOnceForEachReason(places),
    ],
  };
}

/** A disabled variable counts too, since its value is in the file. */
function holdsSecret(collection: Item | undefined): boolean {
  const secrets = [collection?.variable]
    .flat()
    .map(Object)
    .filter(({ key }) => key === 'hmac_secret');
  return secrets.some(({ value }) => /^(?!.*\{\{).*\S/s.test(filledIn(collection, String(value ?? ''))));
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
  const unsure = stopped.filter(({ forecast }) => forecast?.isApiRequest !== 'yes');
  const all = `Following redirects is turned off in ${counted(stopped.length, 'request')}, because a signature is valid for only one URL.`;
  if (unsure.length === 0) return [all];
  return [
    `${all} That includes ${named(unsure)}, which a variable could turn into an API call. Turn it back on for requests that call another service.`,
  ];
}

function warnOnceForEachReason(places: Installation[]): string[] {
  const byText = new Map<string, { name: string }[]>();
  for (const { name, forecast, warnings } of places) {
    const all = [...(forecast ? warningsFor(forecast) : []), ...warnings];
    for (const [text, line] of new Map(all.map(({ text, line }) => [text, line]))) {
      // A request that is sent unsigned keeps its own header.
      if (text === REPLACES_HEADER && forecast?.mayBeSigned === false) continue;
      const affected = byText.get(text) ?? [];
      affected.push({ name: line ? `${name} (line ${line})` : name });
      byText.set(text, affected);
    }
  }
  return Array.from(byText, ([text, affected]) => {
    const subject = affected.length > 1 ? `Each of ${named(affected)}` : named(affected).replace(/^the/, 'The');
    return `${subject} ${text}`;
  });
}

function warningsFor({ isApiRequest, refusal, changes }: Forecast): Warning[] {
  if (isApiRequest === 'no') return [];
  if (!refusal) return changes.map((text) => ({ text }));
  return [{ text: `will not be sent${isApiRequest === 'maybe' ? ' to the API' : ''}, because ${refusal}` }];
}
