// The buttons that copy the header, the curl command and the fetch snippet.

import { signRequest } from 'px-hmac';
import { isApiCall } from '../../../pkg-template/checker/index.js';
import { onCopy } from '../copy.js';
import { byId, field, setText } from '../dom.js';
import type { SignedRequest } from './form.js';
import { curlCommand, fetchSnippet } from './snippets.js';

/** The snippets use the URL as an HTTP client would send it, and are signed for that URL. */
export function showSnippets(request: SignedRequest | undefined, timestamp: number | undefined): void {
  const url = request?.sentUrl;
  const isSigned = request !== undefined && timestamp !== undefined;
  const outgoing = isSigned && url?.startsWith('http') && isApiCall(url) ? { ...request, url } : undefined;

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

/** `refresh` signs the request again, at the current time unless the time is fixed. */
export function watchCopyButtons(refresh: () => unknown): void {
  for (const id of ['header', 'curl', 'fetch']) {
    onCopy(id, 'copied', () => {
      refresh();
      const isFixed = id !== 'fetch' && !field('live').checked;
      const advice = [
        id === 'curl' ? 'The command is for bash or zsh, not for cmd or PowerShell.' : '',
        id !== 'header' && !byId('url-trap').hidden
          ? 'It sends and signs the percent-encoded URL, so its signature differs from the header above.'
          : '',
        isFixed ? 'The timestamp is fixed. Turn on Current time for a server that checks the time.' : '',
      ];
      return [byId(id).textContent, advice.join(' ').trim()];
    });
  }
}
