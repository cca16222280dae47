// A HAR file, as browsers and proxies save it.

import { HEADER_NAME } from 'px-hmac';
import { type Bytes, exactText, fromByteString, toUtf8 } from '../../shared/text.js';
import { encodeQuery, encodeStrictly } from '../../shared/url/encoding.js';
import { encodeFormValue } from '../../shared/url/normalise.js';
import {
  type Body,
  type Call,
  type Header,
  headersFrom,
  type Interpretation,
  PasteError,
  responseDate,
  statedLength,
  toCall,
  valuesOf,
  wrongLength,
} from './call.js';
import { jsonEnd } from './lines.js';

/** Looks up a path in untrusted JSON, which may have any shape. */
function at(value: unknown, ...path: string[]): unknown {
  return path.reduce((parent, key) => (parent as Record<string, unknown> | null | undefined)?.[key], value);
}

/** A `{` at the start of a line. */
const JSON_START = /(?<=^|\n)[ \t]{0,80}(?=\{)/g;
/** Limits the cost: each unclosed `{` causes a scan to the end of the text. */
const MOST_UNCLOSED = 5;

const looksLikeHar = (json: string): boolean => /"(log|request)"\s*:\s*\{/.test(json.slice(0, 65_536));

/** Whether this text starts as a HAR file or as one of its entries. It may be cut short. */
export const startsAsHar = (text: string): boolean =>
  /^\s*\{\s*"(log"\s*:\s*\{\s*"(version|creator|entries|pages|browser)|startedDateTime)"/.test(text.slice(0, 1000));

/** Splits a text into pieces: the calls of each HAR file, and the plain text between the files. */
export function splitAtHarFiles(text: string): (string | Call[])[] {
  const pieces: (string | Call[])[] = [];
  let [from, searched, unclosed] = [0, 0, 0];
  for (
    let start = nextJson(text, 0);
    start !== undefined && unclosed < MOST_UNCLOSED;
    start = nextJson(text, searched)
  ) {
    const length = jsonEnd(text.slice(start));
    const json = text.slice(start, length && start + length);
    const calls = looksLikeHar(json) ? readHar(json) : undefined;
    if (length === undefined) unclosed++;
    searched = start + (length ?? 1);
    if (!calls) continue;
    pieces.push(text.slice(from, start), calls);
    from = searched;
  }
  return [...pieces, text.slice(from)];
}

function nextJson(text: string, from: number): number | undefined {
  if (text[from] === '{' && text[from - 1] === '}') return from;
  JSON_START.lastIndex = from;
  const match = JSON_START.exec(text);
  return match ? match.index + match[0].length : undefined;
}

/** Undefined unless the JSON has the shape of a HAR file or of one entry. */
function readHar(json: string): Call[] | undefined {
  let har: unknown;
  try {
    har = JSON.parse(json);
  } catch {
    // JSON.parse's error is not passed on, because it quotes the text, which may contain credentials.
    if (startsAsHar(json)) throw new PasteError('This starts as a HAR file, but is not valid JSON. Save it again.');
    return undefined;
  }
  const entries = isEntry(har) ? [har] : at(har, 'log', 'entries');
  const isFromMitmproxy = /mitmproxy/i.test(String(at(har, 'log', 'creator', 'name')));
  return Array.isArray(entries)
    ? entries.flatMap((entry, index) => readEntry(entry, index, isFromMitmproxy))
    : undefined;
}

/** A JSON log line may have a `request` too, but not HAR's list of named headers. */
function isEntry(json: unknown): boolean {
  const request = at(json, 'request');
  const hasHeaders = headersOf(request).length > 0 || at(json, 'startedDateTime') !== undefined;
  return hasHeaders && typeof at(request, 'url') === 'string';
}

function readEntry(entry: unknown, index: number, isFromMitmproxy: boolean): Call[] {
  const request = at(entry, 'request');
  const [method, url] = [at(request, 'method'), at(request, 'url')];
  if (typeof method !== 'string' || typeof url !== 'string') {
    throw new PasteError(`Entry ${index + 1} of the HAR file has no method or no URL.`);
  }
  const headers = headersOf(request);
  // The browser sends a CORS preflight by itself, and never signs it.
  const isPreflight = method === 'OPTIONS' && valuesOf(headers, HEADER_NAME).length === 0;
  if (isPreflight || /^(data|blob):/.test(url)) return [];

  const written = bodyOf(at(request, 'postData'));
  const body = (mayBeLatin1(headers, isFromMitmproxy) && asLatin1(written, isFromMitmproxy)) || written;
  const call = toCall(
    method,
    url.split('#', 1).join(),
    headers,
    withQueryString(url, at(request, 'queryString'), body),
  );
  const status = at(entry, 'response', 'status');
  const problem = whyNotWhole(request, body, headers);
  return [{ ...call, status: typeof status === 'number' ? status : undefined, sentAt: timeOf(entry), problem }];
}

/** Insomnia omits the query from the URL and lists it decoded, so each likely percent-encoding is an interpretation. */
function withQueryString(url: string, list: unknown, body: Bytes): Body {
  const pairs = headersOf({ headers: list });
  if (url.includes('?') || pairs.length === 0) return { interpretations: [{ body }] };
  const inForm = (encode: (text: string) => string): Interpretation => ({
    body,
    url: `${url}?${pairs.map((pair) => pair.map(encode).join('=')).join('&')}`,
  });
  const isPlain = pairs.flat().every((text) => encodeStrictly(text) === text);
  if (isPlain) return { interpretations: [inForm(String)] };
  return {
    interpretations: [inForm(encodeStrictly), inForm(encodeFormValue), inForm(encodeQuery)],
    whyIncomplete: 'This HAR file lists the query as decoded parameters, so it does not show how they were encoded.',
  };
}

/** mitmproxy writes a text body with no charset as Latin-1, unless it is JSON, HTML or XML. */
function mayBeLatin1(headers: Header[], isFromMitmproxy: boolean): boolean {
  const isChunked = valuesOf(headers, 'transfer-encoding').length > 0;
  return (isFromMitmproxy || isChunked) && !/charset|json|html|xml/i.test(valuesOf(headers, 'content-type').join());
}

/**
 * Re-encodes the text as Latin-1.
 * Unless mitmproxy wrote it, the result must be valid UTF-8, which is unlikely by chance.
 */
function asLatin1(written: Bytes, isFromMitmproxy: boolean): Bytes | undefined {
  const text = exactText(written);
  if (text === undefined || /[\u0100-\uffff]/.test(text)) return undefined;
  const bytes = fromByteString(text);
  return isFromMitmproxy || exactText(bytes) !== undefined ? bytes : undefined;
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

function whyNotWhole(request: unknown, body: Bytes, headers: Header[]): string | undefined {
  const length = statedLength(headers);
  const advice = 'A HAR file often lacks files, and bodies that are large or not text.';
  if (length !== undefined) return length === body.length ? undefined : `${wrongLength(length, body.length)} ${advice}`;
  // Firefox counts bodySize in characters, so it only shows that there was a body.
  const sizes = [at(request, 'bodySize'), at(request, 'postData', 'params', 'length')];
  const hadBody =
    valuesOf(headers, 'transfer-encoding').length > 0 || sizes.some((size) => typeof size === 'number' && size > 0);
  const isMissing = body.length === 0 && hadBody;
  return isMissing ? `The body that was sent is not here. ${advice}` : undefined;
}

/**
 * Prefers an error response's Date: the server's clock reveals a wrong client clock.
 * Other responses may come from a cache.
 */
function timeOf(entry: unknown): Call['sentAt'] {
  const status = at(entry, 'response', 'status');
  const [date] = typeof status === 'number' && status >= 400 ? valuesOf(headersOf(at(entry, 'response')), 'date') : [];
  const started = responseDate(at(entry, 'startedDateTime'));
  return responseDate(date) ?? (started && { ...started, source: 'the time that the HAR file records' });
}
