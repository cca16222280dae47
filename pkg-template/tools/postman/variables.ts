import type { Draft } from './host.js';

type Scope = Pick<Draft, 'variables'>;

const USE_VAULT =
  "For a vault secret, put pm.variables.set('NAME', await pm.vault.get('KEY')) in a script that runs first.";

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

/** The variables that text names, and those that their values name. */
export function namesIn(scope: Scope, text: string, found = new Set<string>()): Set<string> {
  for (const [, typed = ''] of text.matchAll(/\{\{([^{}]*(?:\{\{[^{}]*\}\}[^{}]*)*)\}\}/g)) {
    const name = scope.variables.replaceIn(typed);
    if (!found.has(name)) namesIn(scope, `${typed} ${textOf(scope.variables.get(name))}`, found.add(name));
  }
  return found;
}

/** Postman fills in vault secrets, and secrets that are hidden from scripts, after this script has run. */
export function findHidden(scope: Scope, text: string): string | undefined {
  const { variables } = scope;
  const isHidden = (name: string): boolean => variables.has(name) && String(variables.get(name)) === 'undefined';
  return [...namesIn(scope, text)].find((name) => name.startsWith('vault:') || isHidden(name));
}

export function resolve(draft: Draft, value: unknown): string {
  if (typeof value === 'object' && value !== null) {
    return JSON.stringify(value, (_, inner) => (typeof inner === 'string' ? resolve(draft, inner) : inner));
  }
  const typed = textOf(value ?? '');
  const text = draft.variables.replaceIn(typed);
  const hidden = findHidden(draft, typed) ?? findHidden(draft, text);
  if (hidden) throw new Error(`{{${hidden}}} has no value, or is a secret that scripts cannot read. ${USE_VAULT}`);
  if (draft.variables.replaceIn(text) !== text) throw new Error('a variable refers to itself. Change its value.');
  for (const name of namesIn(draft, typed)) draft.used.add(name);
  return text;
}

/**
 * Whether text resolves the same each time, as {{$guid}} does not. Such text is best left as it was typed. If a later
 * script changes a variable, the server then refuses the request, instead of accepting it with the earlier value.
 */
export function isSteady(scope: Scope, text: string): boolean {
  // The sandbox and Postman itself may not write a null or an object alike.
  return [...namesIn(scope, text)].every((name) => name[0] !== '$' && typeof scope.variables.get(name) !== 'object');
}
