// The view that signs a collection, as `px-hmac postman` does, and offers the scripts to paste.

import {
  CollectionError,
  type Copy,
  LARGEST_COLLECTION,
  signedCopy,
  TOO_LARGE,
  unsignedCopy,
} from '../../pkg-template/collection/index.js';
import { onCopy } from './copy.js';
import { button, byId, capitalised, element, field, hint, list, notice, showError } from './dom.js';
import { download, onFileChosen, readFile } from './files.js';

/** The package's scripts from pkg/tools, which the build puts in. */
declare const TOOL_SCRIPTS: Record<'postman' | 'postman-check' | 'postman-hooks', string>;

let latest: File | undefined;

export async function loadCollection(file: File): Promise<void> {
  latest = file;
  const bytes = await readFile(file, { largest: LARGEST_COLLECTION, tooLarge: TOO_LARGE });
  if (latest !== file) return;
  try {
    if (typeof bytes === 'string') throw new CollectionError(bytes);
    byId('changes').replaceChildren(...offers(file.name, bytes));
    showError('collection', '');
  } catch (error) {
    if (!(error instanceof CollectionError)) throw error;
    byId('changes').replaceChildren();
    showError('collection', capitalised(error.message));
  }
}

function offers(name: string, bytes: Uint8Array): HTMLElement[] {
  const scripts = { signer: TOOL_SCRIPTS['postman-hooks'], check: TOOL_SCRIPTS['postman-check'] };
  const unsigned = unsignedCopy(name, bytes);
  return [
    ...offer(`The signed copy of ${name}`, signedCopy(name, bytes, scripts), 'primary'),
    ...(unsigned.differs ? offer('Or remove px-hmac from it', unsigned, '') : []),
  ];
}

function offer(title: string, { name, text, changes, warnings, nextStep }: Copy, look: string): HTMLElement[] {
  return [
    element('h3', '', title),
    list(changes),
    ...warnings.map(notice),
    button(`Download ${name}`, look, () => download(name, text)),
    hint(nextStep),
  ];
}

export function watchPostman(): void {
  // Firefox keeps a chosen file across a reload.
  field('collection').value = '';
  onFileChosen(field('collection'), loadCollection);
  onCopy('postman', 'copied-script', () => [TOOL_SCRIPTS.postman, 'the pre-request script.']);
  onCopy('postman-check', 'copied-script', () => [TOOL_SCRIPTS['postman-check'], 'the post-response script.']);
}
