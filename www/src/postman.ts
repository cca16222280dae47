// The view that signs a collection, as `px-hmac postman` does, and offers the scripts to paste.

import {
  CollectionError,
  copyName,
  LARGEST_COLLECTION,
  signedCopy,
  TOO_LARGE,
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
    byId('changes').replaceChildren(...offer(file.name, bytes));
    showError('collection', '');
  } catch (error) {
    if (!(error instanceof CollectionError)) throw error;
    byId('changes').replaceChildren();
    showError('collection', capitalised(error.message));
  }
}

function offer(original: string, bytes: Uint8Array): HTMLElement[] {
  const copy = signedCopy(bytes, { signer: TOOL_SCRIPTS['postman-hooks'], check: TOOL_SCRIPTS['postman-check'] });
  const name = copyName(original);
  return [
    element('h3', '', `What changes in the copy of ${original}`),
    list(copy.changes),
    ...copy.warnings.map(notice),
    button(`Download ${name}`, 'primary', () => download(name, copy.text)),
    hint(copy.nextStep),
  ];
}

export function watchPostman(): void {
  // Firefox keeps a chosen file across a reload.
  field('collection').value = '';
  onFileChosen(field('collection'), loadCollection);
  onCopy('postman', 'copied-script', () => [TOOL_SCRIPTS.postman, 'the pre-request script.']);
  onCopy('postman-check', 'copied-script', () => [TOOL_SCRIPTS['postman-check'], 'the post-response script.']);
}
