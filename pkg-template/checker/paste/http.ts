// Parses a raw HTTP request from a capture, a log or an API tool. Strings hold one byte per character.

import { HEADER_NAME } from 'px-hmac';
import { withoutBlanks } from '../../shared/text.js';
import { type Header, notFound, type Read, toCall, UNENCODED, valuesOf } from './call.js';
import { asOnTheWire, BODY_LABEL, bodyIn } from './http-body.js';
import { linesOf, prefixStripperFor, type Start, type StripPrefix, withoutPrefixes } from './lines.js';

/**
 * Also accepts HTTP/2 pseudo-headers, and the stray > that Paytronix's documentation prints after the header's name.
 */
const HEADER = /^[ \t]{0,80}(:?[a-z][\w!#$%&'*+.^`|~-]{0,200}(?:>(?!:)|>?(?=:))):?(?!\/\/)([^\r\n]*)/i;
/** Tells real headers from a line of prose that only looks like one, such as "Note: …". */
const COMMON_HEADER = /^(host|accept|user-agent|authorization|connection|(accept|content|x)-.+)$/i;
/** Where base64 tools break their lines. */
const WRAPPED_AT = [60, 64, 76];

const MISPLACED = notFound(`${HEADER_NAME} among the request's headers`);
const WORDS_AFTER_URL = notFound('a request line of raw HTTP');

/** If a header follows this request line, returns the function that strips the request's line prefix. */
export function headAt(text: string, { at, linePrefix }: Start): StripPrefix | undefined {
  const [first, next] = linesOf(text, at);
  // A literal \r after the version means that a logger printed the whole head as one escaped string.
  if (!next || /HTTP\/[\d.]+\\r/.test(first?.text ?? '')) return undefined;
  const stripPrefix = prefixStripperFor(linePrefix, next.text, (rest) => HEADER.test(rest));
  return HEADER.test(stripPrefix(next.text) ?? '') ? stripPrefix : undefined;
}

/** @param limit Where the next request seems to start. */
export function readHttp(text: string, start: Start, limit: number): Read {
  const stripPrefix = headAt(text, start) as StripPrefix;
  const [first] = linesOf(text, start.at);
  const requestLine = first?.text.trimEnd() ?? '';
  const method = requestLine.slice(0, requestLine.indexOf(' '));
  const version = / (HTTP\/[\d.]+|h2)( \([^()]{0,40}\))?$/i.exec(requestLine.slice(-60))?.[0] ?? '';
  const target = requestLine
    .slice(method.length + 1, requestLine.length - version.length)
    .replace(/ \(\d+-byte body\)$/, '')
    .replace(/#.*/, '');

  const { headers, end } = readHeaders(text, first?.end ?? limit, limit, stripPrefix);
  const exact = start.linePrefix ? undefined : asOnTheWire(text, end, headers);
  const [nextLine] = linesOf(text, end, limit);
  const rest = withoutPrefixes(text, end, limit, stripPrefix).replace(BODY_LABEL, '');
  const hasLinePrefix = !nextLine || stripPrefix(nextLine.text) !== undefined;
  const body =
    exact?.body ?? bodyIn(rest, { method, headers, hasLinePrefix, isCrlf: first?.text.endsWith('\r\n') ?? false });

  const call = toCall(method, originOf(target, headers) + target, headers, body);
  const isUnsigned = call.signatures.length === 0 && !call.misnamed;
  const isMisplaced = isUnsigned && /px-request-id['"]?\s{0,9}[:=,]/i.test(headers.join() + rest);
  const problem = problemWithTarget(target, version) ?? (isMisplaced ? MISPLACED : undefined);
  const url = problem === WORDS_AFTER_URL ? call.url.replace(/ .*/, '') : call.url;
  const isTitle = isUnsigned && !version && !headers.some(([name]) => COMMON_HEADER.test(name));
  return { calls: [{ ...call, url, problem, isTitle }], end: exact?.end ?? end };
}

function problemWithTarget(target: string, version: string): string | undefined {
  if (!version && target.includes(' ')) return WORDS_AFTER_URL;
  return /[^!-~]/.test(target) ? UNENCODED : undefined;
}

/** The origin is not signed, but a client may have signed it by mistake. */
function originOf(target: string, headers: Header[]): string {
  const [host = ''] = valuesOf(headers, 'host');
  if (!target.startsWith('/') || !/^[\w.:[\]-]+$/.test(host)) return '';
  return `${/^(localhost|127\.0\.0\.1)(:|$)/.test(host) ? 'http' : 'https'}://${host}`;
}

/** The headers end at an empty line, or before the first line that is not a header. */
function readHeaders(
  text: string,
  from: number,
  to: number,
  stripPrefix: StripPrefix,
): { headers: Header[]; end: number } {
  const headers: Header[] = [];
  let end = from;
  for (const each of linesOf(text, from, to)) {
    const line = stripPrefix(each.text);
    if (line === undefined) break;
    if (!line.trim()) return { headers, end: each.end };
    if (!addLine(headers, line)) break;
    end = each.end;
  }
  return { headers, end };
}

/** Adds a header, or continues the last one. Returns false if the line does neither. */
function addLine(headers: Header[], line: string): boolean {
  if (BODY_LABEL.test(line)) return false;
  const [, name, value = ''] = HEADER.exec(line) ?? [];
  const last = headers.at(-1);
  if (name) headers.push([name, withoutBlanks(value)]);
  else if (last && isCutShort(last) && /^[\w+/=-]+$/.test(line.trim())) {
    // Keep a line break that a base64 tool added, since it was sent.
    // Any other break came from a mail program or a terminal.
    last[1] += (WRAPPED_AT.includes(last[1].length) ? '\n' : '') + line.trim();
  } else return /^[ \t]+[^\s[{<]/.test(line);
  return true;
}

/** A complete X-PX-Request-ID value has 80 characters, and ends with base64 padding. */
function isCutShort([name, value]: Header): boolean {
  return (
    name.toLowerCase() === HEADER_NAME.toLowerCase() &&
    !value.endsWith('=') &&
    value.length < (value.includes('\n') ? 400 : 78)
  );
}
