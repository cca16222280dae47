// The undo note: what `--remove` needs to restore the original collection. It is stored as a comment in each script that
// we extend, because Postman drops JSON fields that it does not know.

import { fromByteString, toByteString, toUtf8 } from '../../../shared/text.js';
import { CollectionError } from './error.js';
import { execOf, sourceOf } from './events.js';
import type { ScriptEvent } from './types.js';

/** Settings that an earlier release may have changed without recording the change. */
export type Unsure = 'redirects' | 'auth';

export interface Undo extends Shape {
  /** px-hmac created the script. */
  made?: true;
  /** Paytronix's removed scripts, packed, each with its offset in the remaining code. `rest` is that code's checksum. */
  vendor?: { scripts: [at: number, packed: string][]; rest: number };
  /** Blank scripts that were dropped, packed, each with its index among the events. */
  dropped?: [at: number, packed: string][];

  // These are in the first pre-request script of an item.
  redirects?: true;
  unsure?: Unsure[];
  /** The original form of each field that was unusual, such as null, missing or empty. */
  event?: 'single' | 'empty' | 'null';
  header?: 'missing' | 'null';
  behavior?: 'empty' | 'null';
  request?: 'text';
}

/** How a script was written, if not as `{ exec: [one line each] }`. */
interface Shape {
  /** `script` held the source directly, with no `exec` field. */
  bare?: true;
  /** `exec` was one string, was missing, or was a list whose elements had these numbers of lines. */
  exec?: 'text' | 'missing' | number[];
}

export const UNDO_LINE = String.raw`// px-hmac undo: \{.*\}`;

export const undoLine = (undo: Undo): string => `// px-hmac undo: ${JSON.stringify(undo)}`;

/** Undefined for a script of an earlier release, or a note that was edited. */
export function undoIn(source: string): Undo | undefined {
  try {
    return JSON.parse(/^[ \t]*\/\/ px-hmac undo: (\{.*\})/m.exec(source)?.[1] ?? '');
  } catch {
    return undefined;
  }
}

/** Encodes a value as base64, so that a search of the collection does not mistake it for live code. */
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

/** Restores the original form of `script` and `exec`, as far as later edits to the script allow. */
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
