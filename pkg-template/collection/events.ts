// Reading and writing the scripts of a collection, a folder or a request.

import type { Item, ScriptEvent } from './types.js';

export type Listen = 'prerequest' | 'test';

/** It only counts while it is a script's first statement. */
const DIRECTIVE = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(['"])use (?:strict|sandbox2)\1;?[ \t]*(?:\r?\n|$)/;

export function eventsOf(item: Item, listen: Listen): ScriptEvent[] {
  return (item.event ?? []).filter((event) => event.listen === listen);
}

export function sourceOf({ script }: ScriptEvent): string {
  const exec = typeof script === 'string' || Array.isArray(script) ? script : script?.exec;
  return [exec ?? ''].flat().join('\n');
}

export function setSource(event: ScriptEvent, source: string): void {
  const settings = typeof event.script === 'object' && !Array.isArray(event.script) ? event.script : {};
  event.script = { ...settings, exec: source.split('\n') };
}

/** The scripts that run. If there is none, an empty one is made to come first, since Postman's editor shows that one. */
export function scriptsToExtend(item: Item, listen: Listen): [ScriptEvent, ...ScriptEvent[]] {
  const isBlank = (event: ScriptEvent): boolean => !sourceOf(event).trim() && !Object(event.script).src;
  const runs = (event: ScriptEvent): boolean => !event.disabled && Boolean(sourceOf(event).trim());
  const events = eventsOf(item, listen);
  const [first, ...rest] = events.filter(runs);
  const kept = first ?? events.find((event) => !event.disabled && isBlank(event));
  // Postman exports a blank script for each tab that was opened, and its v3 runner would run that alone.
  item.event = (item.event ?? []).filter((event) => event === kept || event.listen !== listen || !isBlank(event));
  if (kept) return [kept, ...rest];
  const made = { listen, script: { type: 'text/javascript', exec: [] } };
  item.event.splice(listen === 'test' && events.length === 0 ? item.event.length : 0, 0, made);
  return [made];
}

/** Puts the user's code between two texts of ours. */
export function surround(event: ScriptEvent, top: string, bottom = ''): void {
  const source = sourceOf(event);
  const [directive = ''] = DIRECTIVE.exec(source) ?? [];
  const own = source
    .slice(directive.length)
    .replace(/^\s*\n/, '')
    .trimEnd();
  const parts = [top, own, bottom].filter(Boolean).join('\n\n');
  setSource(event, `${directive && `${directive.trimEnd()}\n`}${parts}${own || bottom ? '' : '\n'}`);
}
