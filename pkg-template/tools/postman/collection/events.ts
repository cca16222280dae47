// Reads and writes the scripts of a collection, a folder or a request.

import type { Item, ScriptEvent } from './types.js';

export type Listen = 'prerequest' | 'test';

export const eventsOf = (item: Item): ScriptEvent[] => [item.event ?? []].flat();

/** The scripts of one kind that Postman runs. */
export const enabledEvents = (item: Item, listen: Listen): ScriptEvent[] =>
  eventsOf(item).filter((event) => event.listen === listen && !event.disabled);

function execOf({ script }: ScriptEvent): string | string[] | undefined {
  return typeof script === 'string' || Array.isArray(script) ? script : script?.exec;
}

export const sourceOf = (event: ScriptEvent): string => [execOf(event) ?? ''].flat().join('\n');

export const isBlank = (event: ScriptEvent): boolean => !sourceOf(event).trim() && !Object(event.script).src;

/** Postman copies a script for each request, and each element of `exec` makes that slower. So this block stays whole. */
const SIGNER_CODE = /^(const code = `\nlet console, require;$.*?^`;)$/ms;

/** Stores `source` in `exec`, one line in each element, unless `exec` was a single string. */
export function setSource(event: ScriptEvent, source: string): void {
  const settings = typeof event.script === 'object' && !Array.isArray(event.script) ? event.script : {};
  const [before = '', code, ...after] = source.split(SIGNER_CODE);
  const lines = code
    ? [...before.split('\n').slice(0, -1), code, ...after.join('').split('\n').slice(1)]
    : before.split('\n');
  event.script = { ...settings, exec: typeof execOf(event) === 'string' ? source : lines };
}
