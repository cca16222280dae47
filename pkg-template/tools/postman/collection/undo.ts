// The undo note: what `--remove` needs to restore the original collection. It is stored as a comment in each script that
// we extend, because Postman drops JSON fields that it does not know.

import { fromByteString, toByteString, toUtf8 } from '../../../shared/text.js';
import { execOf, sourceOf } from './events.js';
import type { ScriptEvent } from './types.js';

/** Settings that an earlier release may have changed without recording the change. */
export type Unsure = 'redirects' | 'auth';

export interface Undo extends Shape {
  /** px-hmac created the script. */
  made?: true;
  /** The removed parts of Paytronix's script, packed, each with its offset in the remaining code. `rest` is that code's checksum. */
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

export const UNDO_PREFIX = 'px-hmac undo: ';

export const undoLine = (undo: Undo): string => `// ${UNDO_PREFIX}${JSON.stringify(undo)}`;

/** Undefined if the comment is not an undo note, or if an edit has made it unusable. */
export function parseUndo(comment: string): Undo | undefined {
  if (!comment.startsWith(`${UNDO_PREFIX}{`)) return undefined;
  try {
    const undo: Undo = JSON.parse(comment.slice(UNDO_PREFIX.length));
    return isUsable(undo) ? undo : undefined;
  } catch {
    return undefined;
  }
}

/** Checks the fields that hold lists. Throws if one of them is not a list, or cannot be unpacked. */
function isUsable({ vendor = { scripts: [], rest: 0 }, dropped = [], unsure = [], exec = [] }: Undo): boolean {
  return (
    vendor.scripts.every(([at, packed]) => Number.isInteger(at) && typeof unpack(packed) === 'string') &&
    dropped.every(([at, packed]) => Number.isInteger(at) && 'listen' in unpack<ScriptEvent>(packed)) &&
    Array.isArray(unsure) &&
    (exec === 'text' || exec === 'missing' || exec.every(Number.isInteger))
  );
}

/** Encodes a value as base64, so that a search of the collection does not mistake it for live code. */
export const pack = (value: unknown): string => btoa(toByteString(toUtf8(JSON.stringify(value))));

export function unpack<Value>(packed: string): Value {
  return JSON.parse(new TextDecoder().decode(fromByteString(atob(packed))));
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
