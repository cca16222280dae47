// The header and the snippets, to copy.

import { signRequest } from 'px-hmac';
import { isApiCall } from '../../../pkg-template/sign.js';
import { onCopy } from '../copy.js';
import { byId, field, setText } from '../dom.js';
import type { SignedRequest } from './form.js';
import { curlCommand, fetchSnippet } from './snippets.js';

/** Snippets use the URL as it is sent, and a signature for that. */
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

/** `refresh` brings a timestamp of now up to date. */
export function watchCopyButtons(refresh: () => void): void {
  const age = (): string =>
    field('live').checked
      ? 'It was signed just now, so use it soon.'
      : 'Its timestamp is fixed: turn on Now for a server that checks the time.';
  const reports = {
    header: () => `the header. ${age()}`,
    curl: () => `the command, for bash or zsh and not for cmd or PowerShell. ${age()}`,
    fetch: () => 'the fetch snippet.',
  };
  for (const [id, report] of Object.entries(reports)) {
    onCopy(id, 'copied', () => {
      refresh();
      return [byId(id).textContent, report()];
    });
  }
}
