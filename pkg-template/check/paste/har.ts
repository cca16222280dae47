// A HAR file, as browsers and proxies save it.

import { HEADER_NAME } from 'px-hmac';
import { type Bytes, fromByteString, toUtf8 } from '../text.js';
import {
  answerDate,
  type Call,
  type Header,
  headersFrom,
  PasteError,
  statedLength,
  toCall,
  valuesOf,
  wrongLength,
} from './call.js';

/** JSON from outside may have anything anywhere. */
function at(value: unknown, ...path: string[]): unknown {
  return path.reduce((parent, key) => (parent as Record<string, unknown> | null | undefined)?.[key], value);
}

export function readHar(text: string): Call[] {
  let har: unknown;
  try {
    har = JSON.parse(text);
  } catch {
    // The parser's own message quotes the text.
    throw new PasteError('This starts as a HAR file, but is not whole JSON. Save it again.');
  }
  const entries = at(har, 'log', 'entries') ?? (at(har, 'request') ? [har] : undefined);
  if (!Array.isArray(entries)) throw new PasteError('This JSON is not a HAR file: it has no log.entries.');
  return entries.flatMap(readEntry);
}

function readEntry(entry: unknown, index: number): Call[] {
  const request = at(entry, 'request');
  const [method, url] = [at(request, 'method'), at(request, 'url')];
  if (typeof method !== 'string' || typeof url !== 'string') {
    throw new PasteError(`Entry ${index + 1} of the HAR file has no method or no URL.`);
  }
  const headers = headersOf(request);
  // A browser asks this by itself, and never with a signature.
  const isPreflight = method === 'OPTIONS' && valuesOf(headers, HEADER_NAME).length === 0;
  if (isPreflight || /^(data|blob):/.test(url)) return [];

  const body = bodyOf(at(request, 'postData'));
  const call = toCall(method, url.split('#', 1).join(), headers, { readings: [{ body }] });
  return [{ ...call, sentAt: timeOf(entry), problem: whyNotWhole(request, body, statedLength(headers)) }];
}

function headersOf(message: unknown): Header[] {
  const list = at(message, 'headers');
  return headersFrom((Array.isArray(list) ? list : []).map((header) => [at(header, 'name'), at(header, 'value')]));
}

function bodyOf(postData: unknown): Bytes {
  const text = at(postData, 'text');
  if (typeof text !== 'string') return toUtf8('');
  if ((at(postData, 'encoding') ?? at(postData, '_encoding')) !== 'base64') return toUtf8(text);
  try {
    return fromByteString(atob(text));
  } catch {
    throw new PasteError('A body in the HAR file is marked as base64, but is not.');
  }
}

function whyNotWhole(request: unknown, body: Bytes, length: number | undefined): string | undefined {
  const advice = 'A HAR file often lacks files, and bodies that are large or not text.';
  if (length !== undefined) return length === body.length ? undefined : `${wrongLength(length, body.length)} ${advice}`;
  // Firefox counts bodySize in characters, so it only shows that there was a body.
  const sizes = [at(request, 'bodySize'), at(request, 'postData', 'params', 'length')];
  const isMissing = body.length === 0 && sizes.some((size) => typeof size === 'number' && size > 0);
  return isMissing ? `The body that was sent is not here. ${advice}` : undefined;
}

/** A refusal's Date is the server's clock, which shows a client's wrong one. Another reply may be from a cache. */
function timeOf(entry: unknown): Call['sentAt'] {
  const status = at(entry, 'response', 'status');
  const [date] = typeof status === 'number' && status >= 400 ? valuesOf(headersOf(at(entry, 'response')), 'date') : [];
  const started = answerDate(at(entry, 'startedDateTime'));
  return answerDate(date) ?? (started && { ...started, source: 'the time that the HAR file records' });
}
