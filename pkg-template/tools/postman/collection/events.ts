// Reads and writes the scripts of a collection, a folder or a request.

import type { Item, ScriptEvent } from './types.js';

export type Listen = 'prerequest' | 'test';

export const eventsOf = (item: Item): ScriptEvent[] => [item.event ?? []].flat();

/** The scripts of one kind that Postman runs. */
export const enabledEvents = (item: Item, listen: Listen): ScriptEvent[] =>
  eventsOf(item).filter((event) => event.listen === listen && !event.disabled);

export function execOf({ script }: ScriptEvent): string | string[] | undefined {
  return typeof script === 'string' || Array.isArray(script) ? script : script?.exec;
}

export const sourceOf = (event: ScriptEvent): string => [execOf(event) ?? ''].flat().join('\n');

export const isBlank = (event: ScriptEvent): boolean => !sourceOf(event).trim() && !Object(event.script).src;

/**
 * Stores `source` in `exec`, one line in each element. If `source` contains `unsplit`, that block stays one element,
 * because Postman copies the script for each request, and each element makes that slower.
 */
export function setSource(event: ScriptEvent, source: string, unsplit?: string): void {
  const settings = typeof event.script === 'object' && !Array.isArray(event.script) ? event.script : {};
  const at = unsplit ? source.lastIndexOf(`\n${unsplit}\n`) : -1;
  const exec =
    unsplit && at >= 0
      ? [...source.slice(0, at).split('\n'), unsplit, ...source.slice(at + unsplit.length + 2).split('\n')]
      : source.split('\n');
  event.script = { ...settings, exec };
}
