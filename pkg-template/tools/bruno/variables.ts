import { wellFormed } from '../../url/encoding.js';
import { whyNotSent } from '../signing.js';
import { type Bru, SETTERS } from './host.js';

const TOKEN = /\{\{([^{}]+)\}\}/g;
const MOST_PASSES = 10;

/** Resolves variables as Bruno will. `bru.interpolate` alone misses a data file's, and a secret manager's. */
export function resolve(bru: Bru, value: unknown, isInJson = false): string {
  const resolveLate = (token: string, name: string): string => {
    const data = bru.runner?.iterationData;
    if (name.startsWith('$secrets.')) return String(bru.getSecretVar?.(name.slice('$secrets.'.length)) ?? token);
    // In JSON, Bruno escapes the values that it makes up, and no others.
    if (name.startsWith('$') && isInJson) return JSON.stringify(bru.interpolate(token)).slice(1, -1);
    const found = data?.has(name) ? data.get(name) : token;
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

/**
 * A request's own script runs after the collection's. If it sets a variable that was already filled in,
 * the old value would go out validly signed. So from here on, that stops the request.
 */
export function forbidLateChanges(bru: Bru, typed: string): void {
  const tokens = typed.match(TOKEN)?.join();
  const probe = 'px-hmac-probe';
  for (const setter of SETTERS) {
    const set = bru[setter]?.bind(bru);
    if (!set || !tokens) continue;
    bru[setter] = (name, value, ...more) => {
      const read = (): string => bru.interpolate(`{{${name}}}`);
      const before = read();
      // Only Bruno knows whether this scope wins, and which variables refer to this one.
      set(name, probe);
      const isUsed = resolve(bru, tokens).includes(probe);
      const result = set(name, value, ...more);
      if (!isUsed || read() === before) return result;
      const reason = `a later script changes {{${name}}}. Sign at the end of that script, as the manual shows.`;
      throw new Error(whyNotSent(new Error(reason)));
    };
  }
}
