// A file that is dropped anywhere is read. The browser would open it in the tab, and all that was typed would be lost.

import { savedText } from '../../pkg-template/check/text.js';
import { pasted } from './check/index.js';
import { byId } from './dom.js';
import { loadCollection } from './postman.js';
import { body } from './sign/body.js';
import { currentView, goTo } from './views.js';

export function watchDrops(): void {
  for (const name of ['dragenter', 'dragover'] as const) {
    window.addEventListener(name, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  }
  window.addEventListener('drop', (event) => {
    const [file] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    if (event.target instanceof Node && byId('body-fields').contains(event.target)) body.load(file);
    else load(file);
  });
}

async function load(file: File): Promise<void> {
  // The page opens on the view that signs, so a file for either of the others may land there.
  if (currentView() === 'sign') goTo((await looksLikeCollection(file)) ? 'postman' : 'check');
  await (currentView() === 'postman' ? loadCollection(file) : pasted.load(file));
}

async function looksLikeCollection(file: File): Promise<boolean> {
  const start = await file
    .slice(0, 65_536)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  // The cut may split a character.
  const text = savedText(new Uint8Array(start)) ?? new TextDecoder().decode(start);
  return /^\s*\{\s*"(info|item|collection)"|"_postman_\w+"\s*:|getpostman\.com\/json|^\$kind: /.test(text);
}
