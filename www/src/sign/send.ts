// Sends the request, with the header that is shown, to the mock that `px-hmac page` serves at the page's own address.

import { HEADER_NAME } from 'px-hmac';
import { DEMO_SECRET, isApiCall, outcomeOf, type Verdict, withoutOrigin } from '../../../pkg-template/checker/index.js';
import { banner } from '../banner.js';
import { bannerFor, fixesFor } from '../check/verdict.js';
import { byId, field, hint, reveal } from '../dom.js';
import { isServedByMock } from '../examples.js';
import type { SignedRequest } from './form.js';

let pending: AbortController | undefined;

function showReply(...nodes: HTMLElement[]): void {
  byId('reply').replaceChildren(...nodes);
  reveal('#reply > *');
}

export const canSend = (request: SignedRequest | undefined): boolean => isApiCall(request?.sentUrl ?? '');

/** Cancels and clears the response, which no longer applies once the request has changed. */
export function resetReply(request: SignedRequest | undefined): void {
  pending?.abort();
  showReply();
  byId<HTMLButtonElement>('send').disabled = !canSend(request) || !byId('header').textContent;
}

/** `refresh` signs the request again, and returns it. */
export function watchSendButton(refresh: () => SignedRequest | undefined): void {
  if (!isServedByMock) return;
  byId('send-hint').textContent = "Send goes to the mock at this page's address, whatever host the URL names.";
  byId('send').hidden = false;
  byId('send').addEventListener('click', async () => {
    const request = refresh();
    if (!request?.sentUrl) return;
    resetReply(request);
    pending = new AbortController();
    const { signal } = pending;
    showReply(hint('Sending… The mock has not responded yet.'));
    const reply = await send(request, location.origin + withoutOrigin(request.sentUrl), signal);
    if (!signal.aborted) showReply(...reply);
  });
}

async function send(
  { secret, method, contentType, body }: SignedRequest,
  url: string,
  signal: AbortSignal,
): Promise<HTMLElement[]> {
  const hasBody = body.bytes.length > 0;
  const headers = { [HEADER_NAME]: byId('header').textContent, ...(hasBody && { 'Content-Type': contentType }) };
  const response = await fetch(url, { method, headers, signal, body: hasBody ? body.bytes : null }).catch(
    () => undefined,
  );
  if (!response)
    return [banner('unchecked', 'No response', 'The mock did not respond. Is px-hmac page still running?')];

  const verdict: (Verdict & { error?: { message: string } }) | undefined = await response.json().catch(() => undefined);
  const status = `The mock responded with ${response.status} ${response.statusText}.`;
  const unchecked = (why: string): HTMLElement[] => [banner('unchecked', 'Not checked', status), hint(why)];
  if (!verdict?.causes) return unchecked(verdict?.error?.message ?? 'The response holds no verdict.');
  if (secret === DEMO_SECRET && outcomeOf(verdict) === 'stale' && !field('live').checked)
    return [bannerFor(verdict, status), hint('The timestamp is fixed. Turn on Current time, and send again.')];
  if (secret === DEMO_SECRET) return [bannerFor(verdict, status), ...fixesFor(verdict)];
  return unchecked(
    `The mock knows only the secret ${DEMO_SECRET}, so it cannot check yours. Empty the Secret field to try this request.`,
  );
}
