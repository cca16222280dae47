// What `--remove` must know to give the collection back. It stands in a comment of each script that we extend, since
// Postman drops fields that it does not know.

import { fromByteString, toByteString, toUtf8 } from '../../../shared/text.js';
import { CollectionError } from './error.js';
import { execOf, sourceOf } from './events.js';
import type { ScriptEvent } from './types.js';

/** What an earlier release may have set, without a trace. */
export type Unsure = 'redirects' | 'auth';

export interface Undo extends Shape {
  /** The script is ours alone. */
  made?: true;
  /** The vendor's scripts, packed, each with its place in the rest, and the checksum of that rest. */
  vendor?: { scripts: [at: number, packed: string][]; rest: number };
  /** Blank scripts that were dropped, packed, each with its place among the events. */
  dropped?: [at: number, packed: string][];

  // These are in the first pre-request script of an item.
  redirects?: true;
  unsure?: Unsure[];
  /** Fields that were not of the usual kind, such as null, or missing or empty where the usual is otherwise. */
  event?: 'single' | 'empty' | 'null';
  header?: 'missing' | 'null';
  behavior?: 'empty' | 'null';
  request?: 'text';
}

/** How a script was written, if not as `{ exec: [one line each] }`. */
interface Shape {
  /** The script was its own `exec`. */
  bare?: true;
  /** One text, nothing, or the number of lines in each element. */
  exec?: 'text' | 'missing' | number[];
}

export const UNDO_LINE = String.raw`// px-hmac undo: \{.*\}`;

export const undoLine = (undo: Undo): string => `// px-hmac undo: ${JSON.stringify(undo)}`;

/** Undefined for a script of an earlier release, or a note that was edited. */
export function undoIn(source: string): Undo | undefined {
  try {
    return JSON.parse(/^\/\/ px-hmac undo: (\{.*\})/m.exec(source)?.[1] ?? '');
  } catch {
    return undefined;
  }
}

/** In base64, so that no search of the collection takes it for code that runs. */
export const pack = (value: unknown): string => btoa(toByteString(toUtf8(JSON.stringify(value))));

export function unpack<Value>(packed: string): Value {
  try {
    return JSON.parse(new TextDecoder().decode(fromByteString(atob(packed))));
  } catch {
    throw new CollectionError('a comment that starts with "px-hmac undo" was edited. Delete that line, and try again.');
  }
}

export function shapeOf(event: ScriptEvent): Shape {
  const exec = execOf(event);
  const bare: Shape = exec === event.script ? { bare: true } : {};
  if (!Array.isArray(exec)) return { ...bare, exec: typeof exec === 'string' ? 'text' : 'missing' };
  const counts = exec.map((element) => String(element).split('\n').length);
  return counts.length > 0 && counts.every((count) => count === 1) ? bare : { ...bare, exec: counts };
}

/** As far as the script, which may have been edited, still fits it. */
export function restoreShape(event: ScriptEvent, { bare, exec }: Shape): void {
  const source = sourceOf(event);
  const lines = source.split('\n');
  let shaped: string | string[] | undefined = lines;
  if (exec === 'text') shaped = source;
  else if (exec === 'missing') shaped = source ? lines : undefined;
  else if (exec?.reduce((sum, count) => sum + count, 0) === lines.length || (exec?.length === 0 && !source)) {
    shaped = exec.map((count) => lines.splice(0, count).join('\n'));
  }
  const [owner, name] = bare ? [event, 'script'] : [Object(event.script), 'exec'];
  if (shaped === undefined) Reflect.deleteProperty(owner, name);
  else Reflect.set(owner, name, shaped);
}
