import { wellFormed } from '../../shared/url/encoding.js';
import type { Bru } from './sandbox.js';

export const TOKEN = /\{\{([^{}]+)\}\}/g;
const MOST_PASSES = 10;

/** Whether a script may set a variable of this name. */
export const isName = (name: string): boolean => /^[\w.-]+$/.test(name);

/** Call it within `asSent`. `bru.interpolate` alone misses a secret manager's values, and a data file's other names. */
export function resolve(bru: Bru, value: unknown, isInJson = false): string {
  const resolveLate = (token: string, name: string): string => {
    const data = bru.runner?.iterationData;
    if (name.startsWith('$secrets.')) return String(bru.getSecretVar?.(name.slice('$secrets.'.length)) ?? token);
    // In JSON, Bruno escapes the values that it makes up, and no others.
    if (name.startsWith('$') && isInJson) return JSON.stringify(bru.interpolate(token)).slice(1, -1);
    const found = !isName(name) && data?.has(name) ? data.get(name) : token;
    return typeof found === 'string' ? found : JSON.stringify(found);
  };

  let text = wellFormed(String(value ?? ''));
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const next = text.includes('{{') ? bru.interpolate(text.replace(TOKEN, resolveLate)) : text;
    if (next === text) return text;
    text = next;
  }
  throw new Error('a variable in the request refers to itself. Change its value.');
}
