// The secret's field, which signing and checking share.

import { DEMO_SECRET, secretWarning } from '../../pkg-template/checker/index.js';
import { byId, capitalised, field, setText } from './dom.js';

/** Empty until the user has entered a secret. */
export const typedSecret = (): string => field('secret').value;

export const currentSecret = (): string => typedSecret() || DEMO_SECRET;

export function showSecretNotes(): void {
  byId('demo-secret').hidden = typedSecret() !== '';
  setText('secret-note', capitalised(secretWarning(typedSecret()) ?? ''));
}

export function watchSecret(): void {
  // Firefox keeps a field's text across a reload.
  field('secret').value = '';
  byId('show-secret').addEventListener('click', () => {
    const wasMasked = field('secret').type === 'password';
    field('secret').type = wasMasked ? 'text' : 'password';
    setText('show-secret', wasMasked ? 'Hide' : 'Show');
  });
}
