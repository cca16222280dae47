// Variables are resolved once and written back, since {{$guid}} differs each time.

import type { Postman } from './host.js';

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

/** Postman fills in vault secrets, and secrets that are hidden from scripts, after this script has run. */
export function hasHidden(pm: Postman, text: string): boolean {
  const names = (text.match(/\{\{[^{}]*\}\}/g) ?? []).map((token) => token.slice(2, -2));
  return names.some(
    (name) => name.startsWith('vault:') || (pm.variables.has(name) && pm.variables.get(name) === undefined),
  );
}

export function resolve(pm: Postman, value: unknown): string {
  const typed = textOf(value ?? '');
  const text = pm.variables.replaceIn(typed);
  if (hasHidden(pm, typed) || hasHidden(pm, text)) {
    throw new Error(
      'the request has a vault secret, or a variable with no value that a script can read. Use an environment variable.',
    );
  }
  if (pm.variables.replaceIn(text) !== text)
    throw new Error('a variable in the request refers to itself. Change its value.');
  return text;
}
