// What stored formats 1 to 5 (releases up to 0.2.0) wrote into a collection, and how it is taken out again.
// Formats 2 to 5 gave every pre-request script a hook, and every request a placeholder header.

import type { AnyNode } from 'acorn';
import { checksum } from '../../../shared/checksum.js';
import { fromByteString } from '../../../shared/text.js';
import { settingsOf } from '../script/auth.js';
import type { Param } from '../script/sandbox.js';
import { asComment } from './commented-out.js';
import { eventsOf, sourceOf } from './events.js';
import { calleeOf, dottedName, parseScript } from './syntax.js';
import type { Item } from './types.js';
import { inheritedAuth, type Place, requestOf } from './walk.js';

/** Settings that format 1 or 2 may have changed without recording the change. */
export type Unsure = 'redirects' | 'auth';

export interface OldNote {
  /** The removed parts of Paytronix's script, in base64, each with its offset in the remaining code. `rest` is that code's checksum. */
  vendor?: { scripts: [at: number, packed: string][]; rest: number };
  /** This request's redirects were turned off. */
  redirects?: true;
  /** The request had no list of headers before it got the placeholder. */
  header?: 'missing' | 'null';
  unsure?: Unsure[] | undefined;
  /** After an upgrade, the collection's note keeps `unsure` for each request, by name. */
  unsureOf?: [name: string, unsure: Unsure[]][];
}

export const OLD_COMMENTS = [
  'px-hmac: signs this request when your script below has ended. Keep this line first.',
  'px-hmac: lets the signer see what your script below does. Keep this line first.',
  'px-hmac VERSION for Postman: adds X-PX-Request-ID to each request whose URL has /api/v1.',
  "Put the API key's secret in a variable named hmac_secret.",
  'It must run last: a later script\'s changes are not signed. If requests have scripts, use "px-hmac postman".',
  'Your own code goes after the two calls below, and before "function pxHmac".',
  "1. Paste this whole file as the collection's Scripts > Pre-request, in place of the vendor's script.",
  'It must run last: what a later script changes is not signed. If requests have scripts, use "px-hmac postman".',
  "px-hmac VERSION for Postman: runs after this request's other scripts, so that what they change is signed.",
  'px-hmac signs these requests later, after their own scripts.',
];

const FORMAT_1_STATEMENT =
  /^(const pxHmacSignsLater = |pm\.variables\.set\('px_hmac_signer', |if \(!pxHmacSignsLater\.)/;

export function isOldStatement(statement: AnyNode, text: string): boolean {
  if (FORMAT_1_STATEMENT.test(text)) return true;
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (call?.type !== 'CallExpression' || !/^pxSigner\.(afterScript|signAfterScript)$/.test(calleeOf(call)))
    return false;
  return /^pm,set(Timeout|Immediate)$/.test(call.arguments.slice(0, 2).map(dottedName).join());
}

function unpack(packed: string): unknown {
  return JSON.parse(new TextDecoder().decode(fromByteString(atob(packed))));
}

/** Throws or returns false if an edit has damaged the note. */
export function isUsable({ vendor = { scripts: [], rest: 0 }, unsure = [], unsureOf = [] }: OldNote): boolean {
  const isPart = ([at, packed]: [number, string]): boolean =>
    Number.isInteger(at) && typeof unpack(packed) === 'string';
  return vendor.scripts.every(isPart) && Array.isArray(unsure) && unsureOf.every(([, each]) => Array.isArray(each));
}

/**
 * Puts Paytronix's script back as comments, which is how the current format keeps it. If the remaining code has been
 * edited, each part goes to the nearest place above its old offset that is between two statements.
 */
export function withPaytronixScriptAsComments(rest: string, { vendor }: OldNote): string {
  if (!vendor) return rest;
  const script = checksum(rest) === vendor.rest ? undefined : parseScript(rest);
  const ends = [...(script?.program.body ?? []), ...(script?.comments ?? [])];
  const isBetween = (at: number): boolean =>
    !script || ((at === 0 || rest[at - 1] === '\n') && !ends.some(({ start, end }) => start < at && at < end));
  return vendor.scripts.reduceRight((source, [offset, packed]) => {
    let at = Math.min(offset, rest.length);
    while (!isBetween(at)) at--;
    return source.slice(0, at) + String(unpack(packed)).replace(/\S(.*\S)?/s, asComment) + source.slice(at);
  }, rest);
}

/** Format 1 had a whole signer in the collection, and no hook. */
export function isFormat1(collection: Item): boolean {
  const sources = eventsOf(collection).map(sourceOf).join();
  return (
    sources.includes('function pxHmac(') && sources.includes('function loadCore(') && !sources.includes('pxSigner')
  );
}

const isFormat2Placeholder = ({ key }: Param): boolean => String(key).startsWith('px-hmac stops this request if');

function isPlaceholder(header: Param): boolean {
  const { key, value } = header;
  return (key === 'X-PX-Request-ID' && value === 'px-hmac has not signed this request') || isFormat2Placeholder(header);
}

/** Removes a request's placeholder header, and returns the settings that may or may not be the user's own. */
export function restoreRequest(place: Place, note: OldNote, wasFormat1: boolean): Unsure[] {
  const request = requestOf(place.item);
  const headers: unknown[] = Array.isArray(request.header) ? request.header : [];
  const kept = headers.filter((header) => !isPlaceholder(Object(header)));
  if (kept.length < headers.length) request.header = kept;
  if (kept.length === 0 && note.header === 'null') request.header = null;
  if (kept.length === 0 && note.header === 'missing') delete request.header;

  const unsure = new Set(note.unsure);
  if (headers.map(Object).some(isFormat2Placeholder) && place.item.protocolProfileBehavior?.followRedirects === false)
    unsure.add('redirects');
  const auth = settingsOf(request.auth);
  if (wasFormat1 && auth && JSON.stringify(auth) === JSON.stringify(inheritedAuth(place))) unsure.add('auth');
  return [...unsure];
}
