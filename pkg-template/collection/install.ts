// Puts the signer into a collection, using what the file shows and a script cannot see.

import { isApiCall } from '../sign.js';
import { isOff } from '../tools/off.js';
import { MARK } from '../tools/postman/mark.js';
import { hookAuth } from './auth.js';
import { eventsOf, scriptsToExtend, setSource, sourceOf, surround } from './events.js';
import { signs, withoutOurs, withoutSigners } from './old-signers.js';
import type { Auth, Item, Request } from './types.js';

export interface Scripts {
  signer: string;
  check: string;
}

/** In whole sentences. */
export interface Outcome {
  changes: string[];
  warnings: string[];
}

/** Changes the collection in place. */
export function installSigner(collection: Item, { signer, check }: Scripts): Outcome {
  const counts = { all: 0, signed: 0, redirects: 0 };
  const warnings: string[] = [];
  const visit = (item: Item, path: string[], hasRedirectSetting: boolean): void => {
    const warn = (text: string): number =>
      warnings.push(`${path.length > 0 ? JSON.stringify(path.join(' / ')) : 'The collection'} ${text}`);
    const isRedirectSet = hasRedirectSetting || item.protocolProfileBehavior?.followRedirects !== undefined;
    const request = item.item ? undefined : requestOf(item);
    if (!item.item && !request) return;

    removeOldScripts(item);
    const events = scriptsToExtend(item, 'prerequest');
    if (events.map(sourceOf).some(signs)) {
      warn(
        'has a signing script that was edited, or that other code leans on, so it was kept. Ours runs after it, and signs with the variable hmac_secret.',
      );
    }
    if (events.length > 1) warn("has several pre-request scripts. Postman's v3 runner runs only the first: join them.");
    for (const event of events) {
      const isLast = request !== undefined && event === events.at(-1);
      const hook = hookLines(isLast, request ? request.auth : item.auth);
      const [top, bottom] = item === collection && event === events[0] ? splitAtCall(signer) : [];
      surround(event, top ? `${top}\n${hook}` : hook, bottom);
    }

    if (request) mark(request);
    if (request) counts.all++;
    if (request && mayBeSigned(request)) counts.signed++;
    // The signature covers the URL, so it would be wrong after a redirect.
    if (request && !isRedirectSet && mayBeSigned(request)) {
      counts.redirects++;
      item.protocolProfileBehavior = { ...item.protocolProfileBehavior, followRedirects: false };
    }
    for (const child of item.item ?? []) visit(child, [...path, child.name ?? ''], isRedirectSet);
  };
  visit(collection, [], false);
  surround(scriptsToExtend(collection, 'test')[0], ...splitAtCall(check));
  const changes = [
    `It signs ${counts.signed} of ${counts.all} requests.`,
    `Following redirects is turned off in ${counts.redirects}.`,
  ];
  return { changes, warnings };
}

function requestOf(item: Item): Request | undefined {
  if (typeof item.request === 'string') item.request = { method: 'GET', url: item.request };
  return typeof item.request === 'object' ? (item.request ?? undefined) : undefined;
}

function removeOldScripts(item: Item): void {
  for (const [listen, without] of [
    ['prerequest', withoutSigners],
    ['test', withoutOurs],
  ] as const) {
    for (const event of eventsOf(item, listen)) {
      const rest = without(sourceOf(event));
      if (rest !== sourceOf(event)) setSource(event, rest);
    }
  }
}

/** A built script's comments and call, and then its long function. */
function splitAtCall(script: string): [top: string, bottom: string] {
  const at = script.search(/^function pxHmac/m);
  return [script.slice(0, at).trimEnd(), script.slice(at).trimEnd()];
}

/** old-signers.ts knows these lines again. */
function hookLines(isLast: boolean, auth: Auth | null | undefined): string {
  const known = hookAuth(auth);
  // A script sees any other auth of its own request.
  const argument = known && (!isLast || known.type === 'noauth') ? `, ${JSON.stringify(known)}` : '';
  return isLast
    ? `// px-hmac: signs this request when your script below has ended. Keep this line first.\npxSigner.signAfterScript(pm, setTimeout${argument});`
    : `// px-hmac: lets the signer see what your script below does. Keep this line first.\npxSigner.afterScript(pm, setTimeout${argument});`;
}

/** Headers that are not in a list are left alone: a request with no mark is signed too. */
function mark(request: Request): void {
  const headers = request.header ?? [];
  if (!Array.isArray(headers)) return;
  const description = 'Never sent: the first line of the pre-request script takes it off.';
  request.header = [...headers.filter((header) => header?.key !== MARK), { key: MARK, value: '', description }];
}

function mayBeSigned({ url, header }: Request): boolean {
  const isTurnedOff = [header].flat().some((each) => {
    const { key, value, disabled } = Object(each);
    return isOff(key, value) && !disabled;
  });
  const { raw, host, path } = Object(url);
  const text = typeof url === 'string' ? url : [raw ?? [], host ?? [], path ?? []].flat().join('/');
  return !isTurnedOff && (text.includes('{{') || isApiCall(text));
}
