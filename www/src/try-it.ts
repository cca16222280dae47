// Sends the request to the mock, whose address `npm start` writes into the page.

import { createSignedFetch, PxHmacError } from 'px-hmac';
import { byId, setText } from './dom.js';
import { DEMO_SECRET } from './examples.js';
import type { SignedRequest } from './form.js';

let pending: AbortController | undefined;

/** A reply belongs to the request as it was. */
export function resetTry(request: SignedRequest | undefined): void {
  pending?.abort();
  setText('reply', '');
  byId<HTMLButtonElement>('send').disabled = !request?.sentUrl;
}

export function watchSendButton(readRequest: () => SignedRequest | undefined): void {
  const mock = document.querySelector<HTMLMetaElement>('meta[name="mock"]')?.content;
  if (!mock) return;
  setText(
    'try-hint',
    `Sends the request, signed just now, to the mock at ${mock} and not to the URL's host. The mock's secret is ${DEMO_SECRET}.`,
  );
  byId('send').hidden = false;
  byId('send').addEventListener('click', async () => {
    const request = readRequest();
    if (!request?.sentUrl) return;
    resetTry(request);
    pending = new AbortController();
    const { signal } = pending;
    setText('reply', 'Sending…');
    const reply = await send(request, mock + request.sentUrl.replace(/^https?:\/\/[^/]*/, ''), signal);
    if (!signal.aborted) setText('reply', reply);
  });
}

async function send(
  { secret, method, contentType, body }: SignedRequest,
  url: string,
  signal: AbortSignal,
): Promise<string> {
  if (method === 'GET' && body.bytes.length > 0) return 'Not sent: a browser cannot send a body with GET.';
  const content = body.bytes.length > 0 ? { headers: { 'Content-Type': contentType }, body: body.bytes } : {};
  try {
    const response = await createSignedFetch({ secret })(url, { method, signal, ...content });
    return `${response.status} ${response.statusText}\n${(await response.text()).trim()}`;
  } catch (error) {
    return error instanceof PxHmacError
      ? `Not sent: ${error.message}`
      : 'The mock did not answer. Is npm start still running?';
  }
}
