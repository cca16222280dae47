// A script cannot read a collection's variables, which win over the environment's, nor tell that a request's own is
// turned off. So it signs the value that it can read, and leaves the variable in the request for Hoppscotch to fill in.
// If the two differ, the signature is wrong, and the server does not act on a value that nobody chose.

import { encodeStrictly, wellFormed } from '../../shared/url/encoding.js';
import { USE_PROXY } from '../common/signing.js';
import type { Hopp } from './sandbox.js';

export interface Pair {
  key: string;
  value: string;
}

const TOKEN = /<<([^>]*)>>/g;
const MOST_PASSES = 10;

/** Undefined where Hoppscotch's app and its command line may differ. */
function lookUp({ request, env }: Hopp, name: string): string | undefined {
  const [own, stored] = [request.variables.get(name), env.getRaw(name)];
  if (own) return String(own);
  // In the app, an empty value gives way to a global one.
  if (stored === '' && env.global.getRaw(name)) return undefined;
  // With `pm`, a script can store an object or a null too.
  if (/^(string|number|boolean)$/.test(typeof stored)) return String(stored);
  return own === '' && stored === null ? '' : undefined;
}

/** Fills in Hoppscotch's own variables, such as <<$guid>>, which would have another value by the time it sends. */
export function fillRandom({ env }: Hopp, typed: string): string {
  return wellFormed(typed).replace(/<<\$\w+>>/g, (token) => {
    // Only reading a variable makes Hoppscotch fill one in.
    env.set('px_hmac_scratch', token);
    const value = env.get('px_hmac_scratch');
    env.delete('px_hmac_scratch');
    return value ? String(value) : token;
  });
}

/** Leaves a variable that it cannot read as it is. */
export function expand(hopp: Hopp, typed: string): string {
  let text = typed;
  for (let pass = 0; pass < MOST_PASSES; pass++)
    text = text.replace(TOKEN, (token, name) => lookUp(hopp, name) ?? token);
  return wellFormed(text);
}

export function hasVariable(text: string): boolean {
  return text.search(TOKEN) >= 0;
}

/** The text that Hoppscotch will send. */
export function resolve(hopp: Hopp, typed: string): string {
  const text = expand(hopp, typed);
  if (!hasVariable(text)) return text;
  throw new Error(
    hasVariable(fillRandom(hopp, text))
      ? 'the request has a variable that a script cannot read. Define it once, as text, in the environment or the request.'
      : 'a variable holds a random one, such as $guid. Write the random one in the request itself.',
  );
}

export function resolvePair(hopp: Hopp, { key, value }: Pair): Pair {
  return { key: resolve(hopp, key), value: resolve(hopp, value) };
}

export function mapLiterals(typed: string, change: (literal: string) => string): string {
  return typed.replace(/(<<[^>]*>>)|[^<]+|</g, (literal, token?: string) => token ?? change(literal));
}

/** Whether a variable in the text has a value that matches. */
export function hasValueLike(hopp: Hopp, typed: string, pattern: RegExp): boolean {
  return (typed.match(TOKEN) ?? []).some((token) => pattern.test(resolve(hopp, token)));
}

/** The pair as it stands in a query or a form, with its variables. Undefined if their values would be misread there. */
export function writePair(hopp: Hopp, { key, value }: Pair): string | undefined {
  const marks = /[#%&+;]|[^ -\uffff]| $/;
  if (hasValueLike(hopp, key + value, marks) || hasValueLike(hopp, key, /=/)) return undefined;
  return `${mapLiterals(key, encodeStrictly)}=${mapLiterals(value, encodeStrictly)}`;
}

export function cannotKeepVariable(where: string): Error {
  return new Error(
    `a variable in ${where} has marks that Hoppscotch's senders treat differently. Write its value there, or: ${USE_PROXY}`,
  );
}

/** The script sends what was entered, as the app does. With no script, the command line would send something else. */
export function noteAsEntered(what: string): void {
  console.log(`px-hmac: ${what} as entered, which Hoppscotch's command line would not do by itself.`);
}

export function noteRepeats(pairs: Pair[]): void {
  if (new Set(pairs.map(({ key }) => key)).size < pairs.length) noteAsEntered('each value of a repeated name is sent');
}
