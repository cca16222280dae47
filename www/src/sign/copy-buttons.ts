// The buttons that copy the header, the curl command and the fetch snippet.

import { signRequest } from 'px-hmac';
import { isApiCall } from '../../../pkg-template/checker/index.js';
import { onCopy } from '../copy.js';
import { byId, field, setText } from '../dom.js';
import { isServedByMock } from '../examples.js';
import type { SignedRequest } from './form.js';
import { canSend } from './send.js';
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
  const actions =
    isSigned && !canSend(request) && isServedByMock
      ? 'Copy as curl, Copy as fetch and Send'
      : 'Copy as curl and Copy as fetch';
  setText(
    'no-snippets',
    isSigned && !outgoing
      ? `${actions} need a whole URL: http:// or https://, a valid host and port, and /api/v1 in the path.`
      : '',
  );
}

const aboutChangedUrl = (id: string): string =>
  id === 'header'
    ? 'This header will be refused: an HTTP client would change the URL. See the notice below the URL.'
    : 'It sends and signs the percent-encoded URL, so its signature differs from the header above.';

const aboutFixedTime = (id: string): string =>
  id === 'fetch'
    ? 'The snippet signs when it runs, so it does not use the fixed timestamp.'
    : 'The timestamp is fixed. Turn on Current time for a server that checks the time.';

/** `refresh` signs the request again, at the current time unless the time is fixed. */
export function watchCopyButtons(refresh: () => unknown): void {
  for (const id of ['header', 'curl', 'fetch']) {
    onCopy(id, 'copied', () => {
      refresh();
      const advice = [
        id === 'curl' ? 'The command is for bash or zsh, not for cmd or PowerShell.' : '',
        byId('url-trap').hidden ? '' : aboutChangedUrl(id),
        field('live').checked ? '' : aboutFixedTime(id),
      ];
      return [byId(id).textContent, advice.join(' ').trim()];
    });
  }
}
