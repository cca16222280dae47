// Handles a file dropped anywhere on the page. By default the browser would open the file, and lose all that was typed.

import { savedText } from '../../pkg-template/checker/index.js';
import { givenBody, pasted, signed } from './check/inputs.js';
import { byId, setText } from './dom.js';
import { loadCollection } from './postman.js';
import { body } from './sign/body.js';
import type { Source } from './source.js';
import { currentView, goTo } from './views.js';

export function watchDrops(): void {
  for (const name of ['dragenter', 'dragover'] as const) {
    window.addEventListener(name, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  }
  window.addEventListener('drop', (event) => {
    const [file, ...others] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    const ignored = others.map(({ name }) => name).join(', ');
    setText('drop-note', ignored && `Only ${file.name} was read, not ${ignored}. Drop one file at a time.`);
    const source = sourceAt(event.target);
    if (source) source.load(file);
    else load(file);
  });
}

/** The field that the file was dropped on, if that field accepts files. */
function sourceAt(target: EventTarget | null): Source | undefined {
  const zones = Object.entries({ 'body-fields': body, signed, 'given-body': givenBody });
  return zones.find(([id]) => target instanceof Node && byId(id).contains(target))?.[1];
}

async function load(file: File): Promise<void> {
  // The page opens on the Sign view, so a file meant for Check or Postman may be dropped there.
  if (currentView() === 'sign') goTo((await looksLikeCollection(file)) ? 'postman' : 'check');
  await (currentView() === 'postman' ? loadCollection(file) : pasted.load(file));
}

async function looksLikeCollection(file: File): Promise<boolean> {
  const start = await file
    .slice(0, 65_536)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  // The 64 KiB slice may end in the middle of a character.
  const text = savedText(new Uint8Array(start)) ?? new TextDecoder().decode(start);
  return /^\s*\{\s*"(info|item|collection)"|"_postman_\w+"\s*:|getpostman\.com\/json|^\$kind: /.test(text);
}
