// Sends the request to the mock, which `px-hmac page` serves at the page's own address.

import { createSignedFetch, PxHmacError } from 'px-hmac';
import { DEMO_SECRET } from '../../../pkg-template/check/demo.js';
import { withoutOrigin } from '../../../pkg-template/check/url.js';
import { byId, setText } from '../dom.js';
import { isServedByMock } from '../examples.js';
import type { SignedRequest } from './form.js';

let pending: AbortController | undefined;

/** A reply belongs to the request as it was. */
export function resetTry(request: SignedRequest | undefined): void {
  pending?.abort();
  setText('reply', '');
  byId<HTMLButtonElement>('send').disabled = !request?.sentUrl;
}

export function watchSendButton(readRequest: () => SignedRequest | undefined): void {
  if (!isServedByMock) return;
  setText('try-hint', "The mock is at this page's address, whatever the URL's host is.");
  byId('send').hidden = false;
  byId('send').addEventListener('click', async () => {
    const request = readRequest();
    if (!request?.sentUrl) return;
    resetTry(request);
    pending = new AbortController();
    const { signal } = pending;
    setText('reply', 'Sending…');
    const reply = await send(request, location.origin + withoutOrigin(request.sentUrl), signal);
    if (!signal.aborted) setText('reply', reply);
  });
}

async function send(
  { secret, method, contentType, body }: SignedRequest,
  url: string,
  signal: AbortSignal,
): Promise<string> {
  const content = body.bytes.length > 0 ? { headers: { 'Content-Type': contentType }, body: body.bytes } : {};
  try {
    const response = await createSignedFetch({ secret: DEMO_SECRET })(url, { method, signal, ...content });
    const note =
      secret === DEMO_SECRET ? '' : 'The mock knows only the made-up secret, so that signed this, not yours.\n';
    return `${note}${response.status} ${response.statusText}\n${(await response.text()).trim()}`;
  } catch (error) {
    return error instanceof PxHmacError
      ? `Not sent: ${error.message}`
      : 'The mock did not answer. Is px-hmac page still running?';
  }
}
