// A script cannot read collection variables, which override the environment's, or tell whether a request variable is
// disabled. So we sign the value that we can read, and leave the variable in the request for Hoppscotch to fill in.
// If Hoppscotch fills in another value, the server rejects the signature. Inlining would send the wrong value, validly signed.

import { encodeStrictly, wellFormed } from '../../shared/url/encoding.js';
import { USE_PROXY } from '../common/signing.js';
import type { Hopp } from './sandbox.js';

export interface Pair {
  key: string;
  value: string;
}

const TOKEN = /<<([^>]*)>>/g;
const MAX_PASSES = 10;

/** A variable's value. Undefined if it is unset, or if the app and the command line may disagree on it. */
function lookUp({ request, env }: Hopp, name: string): string | undefined {
  const [own, stored] = [request.variables.get(name), env.getRaw(name)];
  if (own) return String(own);
  // In the app, an empty value falls back to the global variable.
  if (stored === '' && env.global.getRaw(name)) return undefined;
  // With `pm`, a script can store an object or a null too.
  if (/^(string|number|boolean)$/.test(typeof stored)) return String(stored);
  return own === '' && stored === null ? '' : undefined;
}

/** Fills in dynamic variables such as <<$guid>>, which would otherwise get a new value when the request is sent. */
export function fillRandom({ env }: Hopp, typed: string): string {
  return wellFormed(typed).replace(/<<\$\w+>>/g, (token) => {
    // Hoppscotch generates a value only when a script reads a variable that holds the token.
    env.set('px_hmac_scratch', token);
    const value = env.get('px_hmac_scratch');
    env.delete('px_hmac_scratch');
    return value ? String(value) : token;
  });
}

/** Fills in the variables that a script can read, and leaves the others in place. */
export function expand(hopp: Hopp, typed: string): string {
  let text = typed;
  for (let pass = 0; pass < MAX_PASSES; pass++)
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
      : 'a variable refers to a dynamic variable, such as $guid. Put the random variable directly in the request.',
  );
}

export function resolvePair(hopp: Hopp, { key, value }: Pair): Pair {
  return { key: resolve(hopp, key), value: resolve(hopp, value) };
}

export function mapLiterals(typed: string, change: (literal: string) => string): string {
  return typed.replace(/(<<[^>]*>>)|[^<]+|</g, (literal, token?: string) => token ?? change(literal));
}

/** Whether a variable in the text has a value that matches. */
export function hasVariableMatching(hopp: Hopp, typed: string, pattern: RegExp): boolean {
  return (typed.match(TOKEN) ?? []).some((token) => pattern.test(resolve(hopp, token)));
}

/** Encodes a pair for a query or a form, keeping its variables. Undefined if a variable's value would need encoding. */
export function writePair(hopp: Hopp, { key, value }: Pair): string | undefined {
  const needsEncoding = /[#%&+;]|[^ -\uffff]| $/;
  if (hasVariableMatching(hopp, key + value, needsEncoding) || hasVariableMatching(hopp, key, /=/)) return undefined;
  return `${mapLiterals(key, encodeStrictly)}=${mapLiterals(value, encodeStrictly)}`;
}

export function cannotKeepVariable(where: string): Error {
  return new Error(
    `a variable in ${where} has characters that Hoppscotch's HTTP clients encode differently. Replace the variable with its value, or: ${USE_PROXY}`,
  );
}

/** The script sends what was entered, as the app does. With no script, the command line would send something else. */
export function noteAsEntered(what: string): void {
  console.log(`px-hmac: ${what} as entered, which Hoppscotch's command line would not do by itself.`);
}

export function noteRepeats(pairs: Pair[]): void {
  if (new Set(pairs.map(({ key }) => key)).size < pairs.length) noteAsEntered('each value of a repeated name is sent');
}
