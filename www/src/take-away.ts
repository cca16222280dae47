// The copy buttons.

import { signRequest } from 'px-hmac';
import { isApiCall } from '../../pkg-template/sign.js';
import { byId, field, setText } from './dom.js';
import { hasExampleTime, type SignedRequest } from './form.js';
import { curlCommand, fetchSnippet } from './snippets.js';

/** The package's scripts from pkg/tools, which the build puts in. */
declare const POSTMAN_SCRIPT: string;
declare const POSTMAN_CHECK: string;

/** Snippets use the URL as it is sent, and a signature for that. */
export function showSnippets(request: SignedRequest | undefined, timestamp: number | undefined): void {
  const url = request?.sentUrl;
  const isSigned = request !== undefined && timestamp !== undefined;
  const outgoing = isSigned && url?.startsWith('http') && isApiCall(url) ? { ...request, url } : undefined;

  // A command is made to be run, and the examples are years old.
  const time = hasExampleTime() ? Date.now() : timestamp;
  setText(
    'curl',
    outgoing ? curlCommand(outgoing, signRequest(outgoing.secret, outgoing.url, outgoing.body.bytes, time)) : '',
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
  const onCopy = (id: string, status: string, prepare: () => [text: string, report: string]): void =>
    byId(`copy-${id}`).addEventListener('click', async () => {
      refresh();
      const [text, report] = prepare();
      setText(status, (await copy(text)) ? `Copied ${report}` : 'The browser did not allow copying.');
    });
  const shown = (id: string): string => byId(id).textContent;
  const age = (isNow: boolean): string =>
    isNow || field('live').checked
      ? 'It was signed just now, so use it soon.'
      : 'Its timestamp is fixed: turn on Live for a server that checks the time.';

  onCopy('header', 'copied', () => [shown('header'), `the header. ${age(false)}`]);
  onCopy('curl', 'copied', () => [
    shown('curl'),
    `the command, for bash or zsh and not for cmd or PowerShell. ${age(hasExampleTime())}`,
  ]);
  onCopy('fetch', 'copied', () => [shown('fetch'), 'the fetch snippet.']);
  onCopy('postman', 'copied-script', () => [POSTMAN_SCRIPT, 'the pre-request script.']);
  onCopy('postman-check', 'copied-script', () => [POSTMAN_CHECK, 'the post-response script.']);
  byId('snippets').addEventListener('toggle', refresh);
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
