// The view that signs a collection, as `px-hmac postman` does, and offers the scripts to paste.

import {
  CollectionError,
  type Copy,
  LARGEST_COLLECTION,
  signedCopy,
  TOO_LARGE,
  unsignedCopy,
} from '../../pkg-template/tools/index.js';
import { banner } from './banner.js';
import { onCopy } from './copy.js';
import { button, byId, element, field, hint, list, notice, reveal } from './dom.js';
import { download, onFileChosen, readFile } from './files.js';

/** The scripts from pkg/tools, inlined by the build. */
declare const TOOL_SCRIPTS: Record<'postman' | 'postman-check', string>;

let latest: File | undefined;

export async function loadCollection(file: File): Promise<void> {
  latest = file;
  const bytes = await readFile(file, { largest: LARGEST_COLLECTION, tooLarge: TOO_LARGE });
  if (latest !== file) return;
  try {
    if (typeof bytes === 'string') throw new CollectionError(bytes);
    byId('changes').replaceChildren(...offers(file.name, bytes));
    byId('collection-error').replaceChildren();
    reveal('.offer-start');
  } catch (error) {
    if (!(error instanceof CollectionError)) throw error;
    byId('changes').replaceChildren();
    byId('collection-error').replaceChildren(
      banner('invalid', 'This file cannot be signed', `${file.name}: ${error.message}`),
    );
    reveal('#collection-error');
  }
}

function offers(name: string, bytes: Uint8Array): HTMLElement[] {
  const scripts = { signer: TOOL_SCRIPTS.postman, check: TOOL_SCRIPTS['postman-check'] };
  const signed = signedCopy(name, bytes, scripts);
  if (!signed.wasSigned) return [offer(`The signed copy of ${name}`, signed, 'primary')];
  return [
    offer(`Update px-hmac in ${name}`, signed, 'primary'),
    offer(`Remove px-hmac from ${name}`, unsignedCopy(name, bytes), ''),
  ];
}

function offer(
  title: string,
  { name, text, counts, changes, warnings, nextStep }: Copy,
  className: string,
): HTMLElement {
  const save = button(`Download ${name}`, className, () => download(name, text));
  const start = element(
    'div',
    'offer-start',
    element('h3', 'offer-title', title),
    save,
    list(counts.map((count) => count.text)),
  );
  return element('div', 'offer', start, hint(nextStep), ...warnings.map(notice), list(changes));
}

export function watchPostman(): void {
  onFileChosen(field('collection'), loadCollection);
  onCopy('postman', 'copied-script', () => [TOOL_SCRIPTS.postman]);
  onCopy('postman-check', 'copied-script', () => [TOOL_SCRIPTS['postman-check']]);
}
