// The body: typed, or from a file. A textarea turns CRLF into LF, so typed line ends are chosen.

import { byId, showError } from './dom.js';

export interface Body {
  bytes: Uint8Array<ArrayBuffer>;
  fileName?: string;
}

const LARGEST_FILE = 16 * 1024 * 1024;

const text = byId<HTMLTextAreaElement>('body');
const lineEnds = byId<HTMLSelectElement>('line-ends');
const picker = byId<HTMLInputElement>('file');
let fromFile: Body | undefined;

/** Undefined while a file is being read, or if it cannot be. */
export function readBody(): Body | undefined {
  if (picker.files?.length) return fromFile;
  return {
    bytes: new TextEncoder().encode(lineEnds.value === 'CRLF' ? text.value.replace(/\n/g, '\r\n') : text.value),
  };
}

export function dropFile(): void {
  picker.value = '';
  showSource();
}

function showSource(): void {
  const hasFile = Boolean(picker.files?.length);
  fromFile = undefined;
  text.disabled = lineEnds.disabled = hasFile;
  byId('drop-file').hidden = !hasFile;
  showError('body', '');
}

export function watchFile(onChange: () => void): void {
  byId('drop-file').addEventListener('click', () => {
    dropFile();
    text.focus();
    onChange();
  });
  // Choosing the same file again, after it was edited, would otherwise count as no change.
  picker.addEventListener('click', () => {
    dropFile();
    onChange();
  });
  picker.addEventListener('change', async () => {
    showSource();
    onChange();
    const file = picker.files?.[0];
    if (!file) return;
    const buffer = file.size > LARGEST_FILE ? undefined : await file.arrayBuffer().catch(() => undefined);
    if (picker.files?.[0] !== file) return;
    if (buffer) fromFile = { bytes: new Uint8Array(buffer), fileName: file.name };
    else showError('body', 'This file cannot be read, or is over 16 MiB. The command px-hmac sign takes any size.');
    onChange();
  });
  // Firefox keeps a chosen file across a reload.
  dropFile();
}
