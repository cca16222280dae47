// Reads and downloads files locally, without the network.

import type { Bytes } from '../../pkg-template/checker/index.js';

export interface Limit {
  largest: number;
  tooLarge: string;
}

/** Returns the bytes, or an error message. */
export async function readFile(file: File, { largest, tooLarge }: Limit): Promise<Bytes | string> {
  if (file.size > largest) return tooLarge;
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    return 'This file cannot be read. It may be a folder, or have been moved.';
  }
}

export function onFileChosen(picker: HTMLInputElement, load: (file: File) => unknown): void {
  picker.addEventListener('change', () => {
    const file = picker.files?.[0];
    // Choosing the same file again, after it was edited, would otherwise count as no change.
    picker.value = '';
    if (file) load(file);
  });
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
