// The undo note: what `--remove` cannot tell from the copy itself. It is a comment in a script that px-hmac has extended,
// because Postman drops JSON fields that it does not know.

import { isUsable, type OldNote } from './old-formats.js';
import type { RedirectsOff } from './redirects.js';

export interface Note extends OldNote {
  /** px-hmac created the script. */
  made?: true;
  redirectsOff?: RedirectsOff[];
}

export const NOTE_PREFIX = 'px-hmac undo: ';

export const noteLine = (note: Note): string => `// ${NOTE_PREFIX}${JSON.stringify(note)}`;

/** Undefined if the comment is not an undo note, or if an edit has made it unusable. */
export function parseNote(comment: string): Note | undefined {
  if (!comment.startsWith(`${NOTE_PREFIX}{`)) return undefined;
  try {
    const note: Note = JSON.parse(comment.slice(NOTE_PREFIX.length));
    return (note.redirectsOff ?? []).every(Array.isArray) && isUsable(note) ? note : undefined;
  } catch {
    return undefined;
  }
}
