// Setting a field from code clears the browser's undo history, so the page offers one Undo button for its last replacement.

import { byId, field, onClick, setText } from './dom.js';

/** A field whose content can be put back. */
export interface Restorable {
  readonly id: string;
  /** Two snapshots of the same content have the same `key`, which is '' for an empty field. */
  snapshot(): { key: unknown; restore(): void };
}

let undo: (() => void) | undefined;
/** Where the focus goes when the notice closes. */
let focusedBefore: Element | null = null;

export function plainField(id: string): Restorable {
  return {
    id,
    snapshot() {
      const { value } = field(id);
      return { key: value, restore: () => Object.assign(field(id), { value }) };
    },
  };
}

/** Runs `replace`, and offers to undo what it did to these fields, unless they were empty. */
export function withUndo(message: string, fields: Restorable[], replace: () => void): void {
  const before = fields.map((each) => each.snapshot());
  replace();
  const after = fields.map((each) => each.snapshot().key);
  const replaced = fields.find((_, at) => before[at]?.key !== '' && before[at]?.key !== after[at]);
  if (!replaced) return;

  const restore = (): void => {
    for (const each of before) each.restore();
  };
  showToast(message, () => {
    // Undoing must not lose what has been typed since.
    const isEdited = fields.some((each, at) => each.snapshot().key !== after[at]);
    if (isEdited) withUndo('Undo also removed your later edits.', fields, restore);
    else restore();
    byId(replaced.id).focus();
  });
  // The notice shows only in the view whose text it would bring back.
  byId(replaced.id).closest('.view')?.append(byId('toast'));
}

export function showToast(message: string, onUndo?: () => void): void {
  undo = onUndo;
  byId('tools').append(byId('toast'));
  byId('toast').hidden = false;
  byId('undo').hidden = !undo;
  setText('toast-text', message);
}

export function watchUndo(): void {
  const close = (): void => {
    byId('toast').hidden = true;
  };
  onClick('undo', () => {
    close();
    undo?.();
  });
  byId('dismiss').addEventListener('click', () => {
    close();
    if (focusedBefore instanceof HTMLElement) focusedBefore.focus({ preventScroll: true });
  });
  document.addEventListener('focusin', () => {
    if (byId('toast').contains(document.activeElement)) return;
    focusedBefore = document.activeElement;
    // A notice with nothing to undo has been read once the user moves on.
    if (!undo) close();
  });
}
