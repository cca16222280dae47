import type { Postman } from './host.js';

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

function namesIn(text: string): string[] {
  return (text.match(/\{\{[^{}]*\}\}/g) ?? []).map((token) => token.slice(2, -2));
}

/** Postman fills in vault secrets, and secrets that are hidden from scripts, after this script has run. */
export function findHidden(pm: Postman, text: string): string | undefined {
  const isHidden = (name: string): boolean => pm.variables.has(name) && String(pm.variables.get(name)) === 'undefined';
  return namesIn(text).find((name) => name.startsWith('vault:') || isHidden(name));
}

export function resolve(pm: Postman, value: unknown): string {
  if (typeof value === 'object' && value !== null) {
    return JSON.stringify(value, (_, inner) => (typeof inner === 'string' ? resolve(pm, inner) : inner));
  }
  const typed = textOf(value ?? '');
  const text = pm.variables.replaceIn(typed);
  const hidden = findHidden(pm, typed) ?? findHidden(pm, text);
  if (hidden)
    throw new Error(`{{${hidden}}} has no value, or is a secret that scripts cannot read. Use a plain variable.`);
  if (pm.variables.replaceIn(text) !== text)
    throw new Error('a variable in the request refers to itself. Change its value.');
  return text;
}

/**
 * Whether text resolves the same each time, as {{$guid}} does not. Such text is best left as it was typed. If a later
 * script changes a variable, the server then refuses the request, instead of accepting it with the earlier value.
 */
export function isSteady(pm: Postman, text: string, depth = 0): boolean {
  if (depth > 5 || /\{\{[^{}]*\{\{/.test(text)) return false;
  return namesIn(text).every((name) => {
    const value = pm.variables.get(name);
    // The sandbox and Postman itself may not write a null or an object alike.
    return !name.startsWith('$') && typeof value !== 'object' && isSteady(pm, textOf(value), depth + 1);
  });
}
