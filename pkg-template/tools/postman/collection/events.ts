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

export function setSource(event: ScriptEvent, source: string): void {
  const settings = typeof event.script === 'object' && !Array.isArray(event.script) ? event.script : {};
  event.script = { ...settings, exec: source.split('\n') };
}
