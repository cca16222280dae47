// Tells the user what a signed copy will do, before they import it.

import { hasScriptTurnedOff } from './commented-out.js';
import type { Forecast } from './forecast.js';
import type { Removal } from './remove.js';
import type { ScriptFaults, Warning } from './script-faults.js';
import type { Item, Report } from './types.js';
import { filledIn, usesVault } from './variables.js';
import { counted, named } from './walk.js';

/** What happens at the collection, a folder or a request. */
export interface Installation extends Removal, ScriptFaults {
  /** Undefined for the collection and for a folder. */
  forecast: Forecast | undefined;
  stopsRedirects: boolean;
}

/** Each completes "3 of 8 requests …". */
const RESULTS = {
  signed: 'will be signed',
  maybe: 'will be signed if the variables that the collection does not set lead to the API',
  refused: 'cannot be signed',
  broken: 'will not be signed wherever a script fails to compile',
  unsigned: 'will be sent without a signature from px-hmac',
};

const SECRET_IN_VAULT =
  "The collection's hmac_secret is a {{vault:…}} variable, which scripts cannot read. No request will be sent unless a script or an environment sets hmac_secret.";
const SECRET_IN_FILE =
  "The collection's variables hold the value of hmac_secret, so anyone who gets the copy gets the secret. Keep the secret in an environment instead.";

export function summarise(places: Installation[]): Report {
  const requests = places.filter(({ isRequest }) => isRequest);
  const turnedOff = places.filter(hasScriptTurnedOff);
  const redirectsOff = requests.filter(({ stopsRedirects }) => stopsRedirects).length;
  const wasSigned = places.some(({ notes }) => notes.length > 0);
  const collection = places[0]?.item;
  const usesVariables =
    requests.some(({ forecast }) => forecast?.mayBeSigned) && [collection?.variable ?? []].flat().length > 0;
  const changes = [
    requests.length === 0 && 'The collection has no requests yet.',
    ...onceForEachReason(requests, explainUnsigned),
    usesVariables && "These counts use the collection's own variables. An environment or a script can override them.",
    redirectsOff > 0 &&
      `Following redirects is turned off in ${counted(redirectsOff, 'request')} that may call the API, because a signature is valid for only one URL.`,
    turnedOff.length > 0 && `Paytronix's script is commented out in ${named(turnedOff)}.`,
    wasSigned && 'The earlier px-hmac script is removed, along with any edits inside its functions.',
  ];
  return {
    counts: countResults(requests, places),
    wasSigned,
    changes: changes.filter((line) => line !== false),
    warnings: [
      ...(usesVault(collection, '{{hmac_secret}}') ? [SECRET_IN_VAULT] : []),
      ...(holdsSecret(collection) ? [SECRET_IN_FILE] : []),
      ...onceForEachReason(places, warningsFor),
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

function countResults(requests: Installation[], places: Installation[]): Report['counts'] {
  const broken = new Set<unknown>(places.filter(({ isBroken }) => isBroken).map(({ item }) => item));
  const resultOf = ({ forecast, above }: Installation): keyof typeof RESULTS => {
    if (forecast?.unsigned) return 'unsigned';
    if (broken.has(above[0]) || broken.has(forecast?.queryAuthFrom)) return 'broken';
    if (forecast?.fault) return 'refused';
    return forecast?.isUncertain ? 'maybe' : 'signed';
  };
  return Object.entries(RESULTS).flatMap(([result, text]) => {
    const { length } = requests.filter((request) => resultOf(request) === result);
    return length > 0
      ? { result, requests: length, text: `${length} of ${counted(requests.length, 'request')} ${text}.` }
      : [];
  });
}

/** The user chose these, by the request's URL or a header. An unlisted host gets a warning instead. */
function explainUnsigned({ forecast }: Installation): Warning[] {
  const unsigned = forecast?.unsigned;
  return unsigned && unsigned.host === undefined ? [{ text: `will not be signed, because ${unsigned.reason}.` }] : [];
}

function warningsFor({ forecast, warnings }: Installation): Warning[] {
  const { unsigned, fault } = forecast ?? {};
  if (unsigned?.host !== undefined) return [{ text: `will not be signed, because ${unsigned.reason}.` }, ...warnings];
  return fault && !unsigned ? [{ text: fault }, ...warnings] : warnings;
}

function onceForEachReason(places: Installation[], reasonsOf: (place: Installation) => Warning[]): string[] {
  const byText = new Map<string, { name: string }[]>();
  for (const place of places) {
    for (const [text, line] of new Map(reasonsOf(place).map(({ text, line }) => [text, line]))) {
      const affected = byText.get(text) ?? [];
      affected.push({ name: line ? `${place.name} (line ${line})` : place.name });
      byText.set(text, affected);
    }
  }
  return Array.from(byText, ([text, affected]) => {
    const subject = affected.length > 1 ? `Each of ${named(affected)}` : named(affected).replace(/^the/, 'The');
    return `${subject} ${text}`;
  });
}
