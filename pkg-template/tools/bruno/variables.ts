import { wellFormed } from '../../shared/url/encoding.js';
import type { Bru } from './sandbox.js';

export const TOKEN = /\{\{([^{}]+)\}\}/g;
const MAX_PASSES = 10;

/** Whether a script may set a variable of this name. */
export const isName = (name: string): boolean => /^[\w.-]+$/.test(name);

/**
 * Fills in variables. Call it within `asSent`. `bru.interpolate` alone misses a secret manager's values, and the columns of
 * a data file whose names fail `isName`.
 */
export function resolve(bru: Bru, value: unknown, isInJson = false): string {
  const resolveLate = (token: string, name: string): string => {
    const data = bru.runner?.iterationData;
    if (name.startsWith('$secrets.')) return String(bru.getSecretVar?.(name.slice('$secrets.'.length)) ?? token);
    // In JSON, Bruno escapes only the values of dynamic variables such as {{$guid}}.
    if (name.startsWith('$') && isInJson) return JSON.stringify(bru.interpolate(token)).slice(1, -1);
    const found = !isName(name) && data?.has(name) ? data.get(name) : token;
    return typeof found === 'string' ? found : JSON.stringify(found);
  };

  let text = wellFormed(String(value ?? ''));
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const next = text.includes('{{') ? bru.interpolate(text.replace(TOKEN, resolveLate)) : text;
    if (next === text) return text;
    text = next;
  }
  throw new Error('a variable in the request refers to itself. Change its value.');
}
