import type { Draft } from './host.js';

type Holder = Pick<Draft, 'variables'>;

const TOKEN = /\{\{([^{}]*(?:\{\{[^{}]*\}\}[^{}]*)*)\}\}/g;
const USE_VAULT =
  "For a vault secret, put pm.variables.set('NAME', await pm.vault.get('KEY')) in a script that runs first.";

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

/** The variables that text names, and those that their values name. */
export function namesIn(holder: Holder, text: string, found = new Set<string>()): Set<string> {
  for (const [, typed = ''] of text.matchAll(TOKEN)) {
    const name = holder.variables.replaceIn(typed);
    if (!found.has(name)) namesIn(holder, `${typed} ${textOf(holder.variables.get(name))}`, found.add(name));
  }
  return found;
}

/** Postman fills in vault secrets, and secrets that are hidden from scripts, after this script has run. */
export function findHidden(holder: Holder, text: string): string | undefined {
  const { variables } = holder;
  const isHidden = (name: string): boolean => variables.has(name) && String(variables.get(name)) === 'undefined';
  return [...namesIn(holder, text)].find((name) => name.startsWith('vault:') || isHidden(name));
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

/** Whether Postman will fill text in as a script does. It would not for {{$guid}}, or for a null in a data file. */
export function isSteady(holder: Holder, text: string): boolean {
  return [...namesIn(holder, text)].every((name) => name[0] !== '$' && holder.variables.row.get(name) !== null);
}

/** Writes in the variables that are not steady. If a later script changes another, the server refuses the request. */
export function steadied(draft: Draft, text: string): string {
  return text.replace(TOKEN, (token) => (isSteady(draft, token) ? token : resolve(draft, token)));
}
