// Setting a field from code clears the browser's own undo history, so the page keeps one for its buttons, pastes and drops.

import { announceChange, byId, field, onClick, setText } from './dom.js';

/** A field whose content can be put back. */
export interface Restorable {
  clear(): void;
  /** Two snapshots of the same content have the same `key`. */
  snapshot(): { key: unknown; restore(): void };
}

interface Step {
  fields: Restorable[];
  before: ReturnType<Restorable['snapshot']>[];
  keysAfter: unknown[];
  /** The last field that was edited after this step. Ctrl+Z in that field is left to the browser. */
  editedLater?: EventTarget | null;
}

const steps: Step[] = [];

const snapshotsOf = (fields: Restorable[]): Step['before'] => fields.map((each) => each.snapshot());
const hasKeys = (fields: Restorable[], keys: unknown[]): boolean =>
  snapshotsOf(fields).every(({ key }, index) => key === keys[index]);

export function plainField(id: string): Restorable {
  return {
    clear: () => Object.assign(field(id), { value: '' }),
    snapshot() {
      const { value } = field(id);
      return { key: value, restore: () => Object.assign(field(id), { value }) };
    },
  };
}

/** Runs `replace`, and offers to undo what it did to these fields, unless they were empty. */
export function withUndo(message: string, fields: Restorable[], replace: () => void): void {
  const before = snapshotsOf(fields);
  replace();
  const keysAfter = snapshotsOf(fields).map(({ key }) => key);
  if (before.every(({ key }, index) => key === '' || key === keysAfter[index])) return;
  steps.push({ fields, before, keysAfter });
  showToast(message);
}

/** Runs `replace` with no undo step, for text that the page itself inserted. The previous undo step stays usable. */
export function withoutUndo(replace: () => void): void {
  const step = steps.at(-1);
  const isUnedited = step && hasKeys(step.fields, step.keysAfter);
  replace();
  if (isUnedited) step.keysAfter = snapshotsOf(step.fields).map(({ key }) => key);
}

export function showToast(message: string): void {
  byId('toast').hidden = false;
  byId('undo').hidden = steps.length === 0;
  setText('toast-text', message);
}

function undo(): void {
  const step = steps.pop();
  if (!step) return;
  const restore = (): void => {
    for (const each of step.before) each.restore();
  };
  // Undoing must not lose what has been typed since.
  if (!hasKeys(step.fields, step.keysAfter)) {
    withUndo('Your earlier text is back. Undo again for the later text.', step.fields, restore);
    return;
  }
  restore();
  showToast('Your text is back.');
}

export function watchUndo(): void {
  onClick('undo', undo);
  onClick('dismiss', () => {
    byId('toast').hidden = true;
  });
  document.addEventListener('beforeinput', ({ target }) => {
    const step = steps.at(-1);
    if (step) step.editedLater = target;
  });
  document.addEventListener('keydown', (event) => {
    const step = steps.at(-1);
    const isUndoKey = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === 'z';
    if (!isUndoKey || !step || event.target === step.editedLater || !hasKeys(step.fields, step.keysAfter)) return;
    event.preventDefault();
    undo();
    announceChange();
  });
}
