// The view that signs a collection, as `px-hmac postman` does, and offers the scripts to paste.

import {
  CollectionError,
  type Copy,
  LARGEST_COLLECTION,
  signedCopy,
  TOO_LARGE,
  unsignedCopy,
} from '../../pkg-template/tools/postman/collection/index.js';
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
  const signed = signedCopy(name, bytes, { signer: TOOL_SCRIPTS.postman, check: TOOL_SCRIPTS['postman-check'] });
  const unsigned = signed.wasSigned ? unsignedCopy(name, bytes) : undefined;
  const save = (verb: string, copy: Copy, className: string): HTMLElement =>
    button(`${verb} ${copy.name}`, className, () => download(copy.name, copy.text));
  const buttons = unsigned
    ? [save('Update px-hmac: download', signed, 'primary'), save('Remove px-hmac: download', unsigned, '')]
    : [save('Download', signed, 'primary')];
  const title = element('h3', 'field', unsigned ? `${name} already has px-hmac` : `The signed copy of ${name}`);
  const details = ({ nextStep, warnings, changes }: Copy): HTMLElement[] => [
    hint(nextStep),
    ...warnings.map(notice),
    list(changes),
  ];
  return [
    element(
      'div',
      'offer-start',
      title,
      element('div', 'row', ...buttons),
      list(signed.counts.map(({ text }) => text)),
    ),
    ...details(signed),
    ...(unsigned ? [element('h3', 'field', 'If you remove it'), ...details(unsigned)] : []),
  ];
}

export function watchPostman(): void {
  onFileChosen(field('collection'), loadCollection);
  onCopy('postman', 'copied-script', () => [TOOL_SCRIPTS.postman]);
  onCopy('postman-check', 'copied-script', () => [TOOL_SCRIPTS['postman-check']]);
}
