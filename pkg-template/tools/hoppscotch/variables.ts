import { wellFormed } from '../../url/encoding.js';
import type { Hopp } from './host.js';

const TOKEN = /<<([^>]*)>>/g;
const MOST_PASSES = 10;

export function lookUp(hopp: Hopp, name: string): string | undefined {
  if (name.startsWith('$')) {
    // Only reading a variable makes Hoppscotch fill in one of its own, such as <<$guid>>.
    hopp.env.set('px_hmac_scratch', `<<${name}>>`);
    const value = hopp.env.get('px_hmac_scratch');
    hopp.env.delete('px_hmac_scratch');
    if (value) return String(value);
  }
  const value = hopp.request.variables.get(name) || hopp.env.getRaw(name) || hopp.env.getInitialRaw(name);
  return value === null || value === undefined ? undefined : String(value);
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

/** Hoppscotch would fill in what is left after this script: a collection's variables are hidden from it. */
export function resolve(hopp: Hopp, typed: string | undefined): string {
  const text = expand(hopp, typed ?? '');
  if (!hasVariable(text)) return text;
  throw new Error('the request has a variable that a script cannot read. Define it in the environment or the request.');
}
