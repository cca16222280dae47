// The copy buttons.

import { signRequest } from 'px-hmac';
import { byId, setText } from './dom.js';
import { field, type SignedRequest } from './form.js';
import { curlCommand, fetchSnippet } from './snippets.js';

/** The package's pkg/tools/postman.js, which the build puts in. */
declare const POSTMAN_SCRIPT: string;

/** Snippets use the URL as it is sent, and a signature for that. */
export function showSnippets(request: SignedRequest | undefined, timestamp: number | undefined): void {
  const url = request?.sentUrl;
  const isSigned = request !== undefined && timestamp !== undefined;
  const canSend = isSigned && url?.startsWith('http') && url.includes('/api/v1');
  const outgoing = canSend && url ? { ...request, url } : undefined;

  setText(
    'curl',
    outgoing ? curlCommand(outgoing, signRequest(outgoing.secret, outgoing.url, outgoing.body.bytes, timestamp)) : '',
  );
  setText('fetch', outgoing ? fetchSnippet(outgoing) : '');
  byId('snippets').hidden = !outgoing;
  byId<HTMLButtonElement>('copy-header').disabled = !isSigned;
  for (const id of ['copy-curl', 'copy-fetch']) byId<HTMLButtonElement>(id).disabled = !outgoing;
  setText(
    'no-snippets',
    isSigned && !outgoing ? 'For curl and fetch, enter a whole URL, with its host and /api/v1.' : '',
  );
}

/** `refresh` brings a live timestamp up to date. */
export function watchCopyButtons(refresh: () => void): void {
  const names = {
    header: 'the header',
    curl: 'the curl command',
    fetch: 'the fetch snippet',
    postman: 'the Postman script',
  };
  for (const [id, name] of Object.entries(names)) {
    const button = byId(`copy-${id}`);
    button.addEventListener('click', async () => {
      refresh();
      const isDated = (id === 'header' || id === 'curl') && !field('live').checked;
      const note = isDated ? ' Its timestamp is pinned: turn on Live for a server that checks the time.' : '';
      const isCopied = await copy(id === 'postman' ? POSTMAN_SCRIPT : byId(id).textContent);
      setText(
        'copied',
        isCopied ? `Copied ${name}.${note}` : 'The browser did not allow copying. Select the text instead.',
      );
    });
  }
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page on plain http has no clipboard API.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', fill);
    const isCopied = document.execCommand('copy');
    document.removeEventListener('copy', fill);
    return isCopied;
  }
}
