// A HAR file, as browsers and proxies save it.

import { HEADER_NAME } from 'px-hmac';
import { isApiCall } from '../../shared/api-call.js';
import { type Bytes, exactText, fromByteString, toUtf8 } from '../../shared/text.js';
import { encodeQuery, encodeStrictly } from '../../shared/url/encoding.js';
import { encodeFormValue } from '../../shared/url/normalise.js';
import { parseTime } from '../time.js';
import {
  attempt,
  type Body,
  bodyNotFound,
  type Call,
  type Header,
  headersFrom,
  type Interpretation,
  PasteError,
  statedLength,
  toCall,
  valuesOf,
} from './call.js';
import { jsonEnd } from './lines.js';
import { isAcceptance, isRefusal, responseDate } from './response.js';
import { unreadCall } from './unread.js';

/** Looks up a path in untrusted JSON, which may have any shape. */
function at(value: unknown, ...path: string[]): unknown {
  return path.reduce((parent, key) => (parent as Record<string, unknown> | null | undefined)?.[key], value);
}

/** A `{` at the start of a line, or after the end of other JSON. */
const JSON_START = /(?:(?<=^|\n)|(?<=\}),?)[ \t]{0,80}(?=\{)/g;
/** Limits the cost: each unclosed `{` causes a scan to the end of the text. */
const MOST_UNCLOSED = 5;

const PREFLIGHT_FAILED = `The browser never sent this call, because its CORS preflight got no response, or one that did not allow the call. No signature can fix that. If the API is reachable, call it from a server.`;

const looksLikeHar = (json: string): boolean => /"(log|request)"\s*:\s*\{/.test(json.slice(0, 65_536));

/** Whether this text starts as a HAR file or as one of its entries. It may be cut short. */
export const startsAsHar = (text: string): boolean =>
  /^\s*\{\s*"(log"\s*:\s*\{\s*"(version|creator|entries|pages|browser)|startedDateTime)"/.test(text.slice(0, 1000));

/** Splits a text into pieces: the calls of each HAR file, and the plain text between the files. */
export function splitAtHarFiles(text: string): (string | Call[])[] {
  const pieces: (string | Call[])[] = [];
  let [from, searched, unclosed] = [0, 0, 0];
  for (const { 0: indent, index } of text.matchAll(JSON_START)) {
    const start = index + indent.length;
    if (start < searched || unclosed >= MOST_UNCLOSED) continue;
    const length = jsonEnd(text.slice(start));
    const json = text.slice(start, length && start + length);
    const calls = looksLikeHar(json) ? readHar(json) : undefined;
    if (length === undefined) unclosed++;
    searched = start + (length ?? 1);
    if (!calls) continue;
    pieces.push(text.slice(from, start), calls);
    from = searched = start + json.length;
  }
  return [...pieces, text.slice(from)];
}

/** Undefined unless the JSON has the shape of a HAR file or of one entry. */
function readHar(json: string): Call[] | undefined {
  let har: unknown;
  try {
    har = JSON.parse(json);
  } catch {
    // JSON.parse's error is not passed on, because it quotes the text, which may contain credentials.
    return startsAsHar(json)
      ? [unreadCall({}, 'This starts as a HAR file, but is not valid JSON. Save it again.')]
      : undefined;
  }
  const entries = at(har, 'startedDateTime') && at(har, 'request', 'url') ? [har] : at(har, 'log', 'entries');
  const isFromMitmproxy = /mitmproxy/i.test(String(at(har, 'log', 'creator', 'name')));
  if (!Array.isArray(entries)) return undefined;
  return entries.flatMap((entry, index) => {
    const url = String(at(entry, 'request', 'url') ?? '');
    const calls = /^(data|blob):/.test(url) ? [] : attempt(() => readEntry(entry, url, isFromMitmproxy));
    if (!(calls instanceof PasteError)) return calls;
    const mayMatter = !url || isApiCall(url) || /px-request-id/i.test(JSON.stringify(entry));
    return mayMatter ? unreadCall({ url }, `Entry ${index + 1} of the HAR file: ${calls.message}`) : [];
  });
}

function readEntry(entry: unknown, url: string, isFromMitmproxy: boolean): Call[] {
  const request = at(entry, 'request');
  const method = at(request, 'method');
  if (typeof method !== 'string' || !url) throw new PasteError('It has no method or no URL.');
  const headers = headersOf(request);
  const given = at(entry, 'response', 'status');
  const status = given === 0 ? 0 : Number(given) || undefined;
  // The browser sends a CORS preflight by itself, and never signs it.
  const isFromBrowser = valuesOf(headers, 'user-agent').every((name) => name.startsWith('Mozilla'));
  const isPreflight = method === 'OPTIONS' && isFromBrowser && valuesOf(headers, HEADER_NAME).length === 0;
  const hasPassed = (): boolean => isAcceptance(status) && allowsCall(headers, headersOf(at(entry, 'response')));
  if (isPreflight && (isApiCall(url) ? hasPassed() : !isRefusal(status))) return [];

  const written = bodyOf(at(request, 'postData'));
  const body = isFromMitmproxy ? asMitmproxySawIt(written, headers) : written;
  const sent = withQueryString(url, at(request, 'queryString'), body);
  const call = toCall(method, url.split('#', 1).join(), headers, sent);
  const [problem, blocked] = isPreflight ? [undefined, PREFLIGHT_FAILED] : [whyNotWhole(request, body, headers)];
  const size = Number(at(request, 'bodySize'));
  // Firefox counts bodySize in characters. U+FFFD stands for bytes that were lost.
  const hasOtherSize =
    size > 0 &&
    ![body.length, exactText(body)?.replace(/\ufffd/g, '').length, call.statedLength && size].includes(size);
  return [{ ...call, form: 'har', status, sentAt: timeOf(entry, status), problem, blocked, hasOtherSize }];
}

function allowsCall(asked: Header[], given: Header[]): boolean {
  const listIn = (headers: Header[], name: string): string[] =>
    valuesOf(headers, name).flatMap((value) => value.toLowerCase().match(/[^\s,]+/g) ?? []);
  const allows = (what: string, wanted: string[]): boolean => {
    const allowed = listIn(given, `access-control-allow-${what}`);
    return allowed.includes('*') || wanted.every((each) => allowed.includes(each));
  };
  const methods = listIn(asked, 'access-control-request-method').filter((each) => !/^(get|head|post)$/.test(each));
  const headers = ['x-px-request-id', ...listIn(asked, 'access-control-request-headers')];
  const allowsOrigin =
    listIn(given, 'access-control-allow-origin').length > 0 && allows('origin', listIn(asked, 'origin'));
  return allowsOrigin && allows('methods', methods) && allows('headers', headers);
}

/** Moves each failed preflight's verdict to the call that it blocked. Some browsers record only the preflight. */
export function withBlockedCalls(all: Call[]): Call[] {
  const urlsOf = (test: (call: Call) => unknown): Set<string> => new Set(all.filter(test).map(({ url }) => url));
  const [failed, recorded] = [urlsOf(({ blocked }) => blocked), urlsOf(({ blocked }) => !blocked)];
  return all
    .filter(({ blocked, url }) => !(blocked && recorded.has(url)))
    .map((call) => (call.status === 0 && failed.has(call.url) ? { ...call, blocked: PREFLIGHT_FAILED } : call));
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
function asMitmproxySawIt(written: Bytes, headers: Header[]): Bytes {
  const text = exactText(written) ?? '\ufffd';
  const isUtf8 =
    /charset|json|html|xml/i.test(valuesOf(headers, 'content-type').join()) || /[\u0100-\uffff]/.test(text);
  return isUtf8 ? written : fromByteString(text);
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
    throw new PasteError('Its body is marked as base64, but is not.');
  }
}

function whyNotWhole(request: unknown, body: Bytes, headers: Header[]): string | undefined {
  const length = statedLength(headers);
  if (length !== undefined) return length === body.length ? undefined : bodyNotFound(length);
  const sizes = [at(request, 'bodySize'), at(request, 'postData', 'params', 'length')];
  const hadBody =
    valuesOf(headers, 'transfer-encoding').length > 0 || sizes.some((size) => typeof size === 'number' && size > 0);
  return body.length === 0 && hadBody ? bodyNotFound() : undefined;
}

/** Prefers an error response's Date, since the server's clock reveals a wrong clock on the client's machine. */
function timeOf(entry: unknown, status = 0): Call['sentAt'] {
  const headers = status >= 400 ? headersOf(at(entry, 'response')).map((header) => header.join(': ')) : [];
  return responseDate(headers.join('\n'), true) ?? parseTime(String(at(entry, 'startedDateTime')));
}
