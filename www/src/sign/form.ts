// Reads the request from its fields, and shows each error beside the field at fault.

import { PxHmacError, signRequest, urlAsSent } from 'px-hmac';
import { changedFormOf, isMoreThanUrl, looksLikeSeconds, type SentCall } from '../../../pkg-template/checker/index.js';
import { byId, dateOf, field, setText, showError } from '../dom.js';
import { EXAMPLES } from '../examples.js';
import { currentSecret } from '../secret.js';
import type { Content } from '../source.js';
import { body, readBody } from './body.js';

export interface SignedRequest {
  secret: string;
  method: string;
  url: string;
  /** The URL as an HTTP client would send it. Undefined if no client could send it. */
  sentUrl: string | undefined;
  contentType: string;
  body: Content;
}

function fill(method: string, url: string, contentType: string, content: Parameters<typeof body.put>[0]): void {
  for (const [id, value] of Object.entries({ method, 'content-type': contentType })) {
    const list = byId<HTMLSelectElement>(id);
    if (!Array.from(list.options).some((option) => option.value === value)) list.add(new Option(value, value));
    list.value = value;
  }
  field('url').value = url;
  body.put(content);
}

export function loadExample({ method, url, body: text }: typeof EXAMPLES.get): void {
  fill(method, url, 'application/json', text);
}

/** The methods that the Sign view offers. A call that was entered as URL, header and body has an empty method. */
const METHODS = /^(GET|POST|PUT|PATCH|DELETE|OPTIONS)?$/;

/** Whether the Sign view can represent this call. For example, the view would drop the body of a GET. */
export const fitsFields = ({ method, problem, isBodyLost, body }: SentCall): boolean =>
  METHODS.test(method) && !problem && !isBodyLost && (method !== 'GET' || body.length === 0);

export function loadCall(call: SentCall): void {
  const method = call.method || (call.body.length > 0 ? 'POST' : 'GET');
  fill(method, call.url, call.contentType ?? 'application/json', call.body);
}

export function hasExampleUrl(): boolean {
  return Object.values(EXAMPLES).some(({ url }) => url === field('url').value);
}

function whatIsWrongWith(url: string): string {
  if (isMoreThanUrl(url)) return 'Enter the URL alone, with no quotes. A whole request goes under Check.';
  const isSignable = unlessRefused(() => signRequest('', url));
  return isSignable ? '' : 'The URL must contain /api/v1, since what follows that is signed.';
}

/** Undefined if the library refuses the URL. */
function unlessRefused(useUrl: () => string | undefined): string | undefined {
  try {
    return useUrl();
  } catch (error) {
    if (error instanceof PxHmacError) return undefined;
    throw error;
  }
}

export function readRequest(): SignedRequest | undefined {
  const [secret, url, method] = [currentSecret(), field('url').value, field('method').value];
  const urlError = whatIsWrongWith(url);
  showError('url', urlError);

  const otherForm = urlError ? undefined : unlessRefused(() => changedFormOf(url));
  byId('url-trap').hidden = !otherForm;
  setText('url-as-sent', otherForm ?? '');

  const content = readBody(method);
  if (urlError || !content) return undefined;
  const [sentUrl, contentType] = [unlessRefused(() => urlAsSent(url)), field('content-type').value];
  return { secret, method, url, sentUrl, contentType, body: content };
}

export function readTimestamp(): number | undefined {
  const isLive = field('live').checked;
  if (isLive) field('timestamp').value = String(Date.now());
  const digits = field('timestamp').value.trim();
  const isValid = /^\d+$/.test(digits) && Number.isSafeInteger(Number(digits));
  const warning = looksLikeSeconds(digits) ? '. This looks like seconds: add 000 to it.' : '';
  showError('timestamp', isValid ? '' : 'Enter whole milliseconds since 1970, in digits, up to 2^53-1.');
  setText(
    'timestamp-date',
    isValid ? `${isLive ? 'Renewed when you copy or send' : 'Fixed'}: ${dateOf(Number(digits))}${warning}` : '',
  );
  return isValid ? Number(digits) : undefined;
}
