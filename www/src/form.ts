// Reads the request from its fields, and shows each error beside the field at fault.

import { PxHmacError, signRequest, urlAsSent } from 'px-hmac';
import { type Body, dropFile, readBody } from './body.js';
import { byId, dateOf, setText, showError } from './dom.js';
import type { EXAMPLES } from './examples.js';

export interface SignedRequest {
  secret: string;
  method: string;
  url: string;
  /** Undefined for text that no client could send. */
  sentUrl: string | undefined;
  isSentAsTyped: boolean;
  contentType: string;
  body: Body;
}

export const field = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

export function loadExample(example: typeof EXAMPLES.get): void {
  for (const [id, value] of Object.entries(example)) field(id).value = value;
  field('content-type').value = 'application/json';
  field('live').checked = false;
  dropFile();
}

/** The package's own words for what is wrong, or '' if the call succeeds. */
function refusalOf(call: () => unknown): string {
  try {
    call();
    return '';
  } catch (error) {
    if (error instanceof PxHmacError && error.code !== 'wasm_unavailable') return error.message;
    throw error;
  }
}

export function readRequest(): SignedRequest | undefined {
  const [secret, url, method] = [field('secret').value, field('url').value, field('method').value];
  const urlError = refusalOf(() => signRequest('', url));
  showError('secret', secret ? '' : "Enter the API key's secret.");
  showError('url', urlError);

  const sentUrl = urlError || refusalOf(() => urlAsSent(url)) ? undefined : urlAsSent(url);
  // The host is not signed, so how it is written does not matter.
  const isSentAsTyped = !sentUrl || (url.endsWith(sentUrl.replace(/^https?:\/\/[^/]*/, '')) && !url.includes('#'));
  byId('url-trap').hidden = isSentAsTyped;
  setText('url-as-sent', isSentAsTyped ? '' : sentUrl);

  const body = readBody();
  const notes = [
    body?.fileName === undefined ? '' : `The body is the file's ${body.bytes.length} bytes, not the text above.`,
    method === 'GET' && body?.bytes.length
      ? 'Most clients send no body with GET, and the signature would then not match.'
      : '',
  ];
  setText('body-note', notes.join(' ').trim());

  if (!secret || urlError || !body) return undefined;
  return { secret, method, url, sentUrl, isSentAsTyped, contentType: field('content-type').value, body };
}

export function readTimestamp(): number | undefined {
  if (field('live').checked) field('timestamp').value = String(Date.now());
  const digits = field('timestamp').value.trim();
  const isValid = !refusalOf(() => signRequest('', '/api/v1', '', digits));
  showError('timestamp', isValid ? '' : 'Enter whole milliseconds since 1970, in digits, up to 2^53-1.');
  setText('timestamp-date', isValid ? `${field('live').checked ? 'Now' : 'Pinned'}: ${dateOf(Number(digits))}` : '');
  return isValid ? Number(digits) : undefined;
}
