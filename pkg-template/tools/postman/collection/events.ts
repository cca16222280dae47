// Reads and writes the scripts of a collection, a folder or a request.

import { leadingDirective } from './syntax.js';
import type { Item, ScriptEvent } from './types.js';

export type Listen = 'prerequest' | 'test';

export const eventsOf = (item: Item): ScriptEvent[] => [item.event ?? []].flat();

export function execOf({ script }: ScriptEvent): string | string[] | undefined {
  return typeof script === 'string' || Array.isArray(script) ? script : script?.exec;
}

export const sourceOf = (event: ScriptEvent): string => [execOf(event) ?? ''].flat().join('\n');

export const isBlank = (event: ScriptEvent): boolean => !sourceOf(event).trim() && !Object(event.script).src;

export function setSource(event: ScriptEvent, source: string): void {
  const settings = typeof event.script === 'object' && !Array.isArray(event.script) ? event.script : {};
  event.script = { ...settings, exec: source.split('\n') };
}

/** Puts `top` and `bottom` around the user's code. A directive such as "use strict" stays first. */
export function surround(event: ScriptEvent, top: string, bottom = ''): void {
  const source = sourceOf(event);
  const directive = leadingDirective(source);
  setSource(event, `${directive}${top}\n\n${source.slice(directive.length)}${bottom && `\n\n${bottom}`}`);
}
