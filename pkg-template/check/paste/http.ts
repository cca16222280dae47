// A raw HTTP request, as a capture, a log or an API tool shows it. In its text, a character is a byte.

import { exactText, fromByteString, withoutBlanks } from '../text.js';
import { type Call, type Header, PasteError, statedLength, toCall, valuesOf, wrongLength } from './call.js';

export const REQUEST_LINE = /^([A-Z]{3,20}) ((?:\/|https?:\/\/).*?)(?: HTTP\/[\d.]+)?[ \t]{0,80}(?:\r?\n|$)/;

/** Editors add line ends, and logs go on with the response. */
const AFTER_BODY = /^[ \t]{0,80}(?:\r?\n\s*)?(?:$|HTTP\/[\d.]+ \d{3})/;

interface Reading {
  body: string;
  notes?: string[];
  losses?: string[];
}

export function readHttp(text: string): Call {
  const blank = /\r?\n[ \t]{0,80}(\r?\n|$)/.exec(text);
  const head = text.slice(0, blank?.index);
  const rest = blank ? text.slice(blank.index + blank[0].length) : '';
  const [requestLine = '', ...lines] = (exactText(fromByteString(head)) ?? head).split(/\r?\n/);
  const [, method = '', target = ''] = REQUEST_LINE.exec(requestLine) ?? [];
  const headers = headersOf(lines);
  const { body, notes = [], losses = [] } = bodyOf(rest, headers);
  const bytes = fromByteString(body);
  if (exactText(bytes) === undefined) losses.push('The body is not UTF-8. If an editor saved it, save it as UTF-8.');
  if (requestsIn(rest) > requestsIn(body)) throw new PasteError('This has more than one request. Give one at a time.');
  return toCall(method, headers, { url: originOf(target, headers) + target, body: bytes, notes, losses });
}

const requestsIn = (text: string): number => text.match(/^[A-Z]{3,7} \S+ HTTP\/\d/gm)?.length ?? 0;

/** The origin is not signed, but a client may have signed it by mistake. */
function originOf(target: string, headers: Header[]): string {
  const [host = ''] = valuesOf(headers, 'host');
  if (!target.startsWith('/') || !/^[\w.:[\]-]+$/.test(host)) return '';
  return `${/^(localhost|127\.0\.0\.1)(:|$)/.test(host) ? 'http' : 'https'}://${host}`;
}

function headersOf(lines: string[]): Header[] {
  const headers: Header[] = [];
  for (const [index, line] of lines.entries()) {
    const [, name, value = ''] = /^([\w!#$%&'*+.^`|~-]+):(.*)$/s.exec(line) ?? [];
    const last = headers.at(-1);
    if (name) headers.push([name, withoutBlanks(value)]);
    // A folded line, or the end of a value that base64 has wrapped.
    else if (last && /^[ \t]|^[\w+/=-]+$/.test(line)) last[1] += `\n${line}`;
    else throw new PasteError(`Line ${index + 2} is not a header. An empty line must come before the body.`);
  }
  return headers;
}

function bodyOf(rest: string, headers: Header[]): Reading {
  if (valuesOf(headers, 'transfer-encoding').some((value) => /chunked/i.test(value))) return { body: joinChunks(rest) };
  const [shown = ''] = rest.split(/(?:^|\n)(?:HTTP\/[\d.]+ \d{3}|[A-Z]{3,7} \S+ HTTP\/\d)/, 1);
  const body = shown.replace(/(?<![\r\n])(\r?\n[ \t]*|\r){1,80}$/, '');
  const length = statedLength(headers);
  if (length === undefined) {
    if (!body.trim()) return { body: '' };
    return {
      body,
      notes: ['There is no Content-Length, so the body was taken as it stands here, less any last line ends.'],
    };
  }

  const fitting = ofLength(length, rest);
  if (fitting) return fitting;
  if (exactText(fromByteString(body))?.length !== length) throw new PasteError(wrongLength(length, body.length));
  const note =
    "Content-Length counts the body's characters, not its bytes. Postman's snippet shows it so. If a client sent it so, the server got only part of the body.";
  return { body, notes: [note] };
}

/** Copying may have changed the line ends. The length shows which were sent. */
function ofLength(length: number, rest: string): Reading | undefined {
  const forms = { '': rest, CRLF: rest.replace(/\r?\n/g, '\r\n'), LF: rest.replaceAll('\r\n', '\n') };
  const [first, ...others] = Object.entries(forms)
    .filter(([, form]) => form.length >= length && AFTER_BODY.test(form.slice(length)))
    .filter(([, form]) => length === 0 || !form.startsWith('\r\n', length - 1))
    .map(([lineEnd, form]) => ({ lineEnd, body: form.slice(0, length) }));
  if (!first) return undefined;
  const { lineEnd, body } = first;
  return {
    body,
    notes: lineEnd ? [`The body was read with ${lineEnd} line ends, since those fit its Content-Length.`] : [],
    losses: others.some((other) => other.body !== body)
      ? ['Content-Length would fit the body with other line ends too, if copying has changed them.']
      : [],
  };
}

function joinChunks(rest: string): string {
  const sizeLine = /(?:^|\r?\n)([\da-f]{1,8})(?:;.*)?(?:\r?\n|$)/iy;
  let body = '';
  for (let line = sizeLine.exec(rest); line; line = sizeLine.exec(rest)) {
    const size = Number.parseInt(line[1] ?? '', 16);
    if (size === 0) return body;
    body += rest.slice(sizeLine.lastIndex, sizeLine.lastIndex + size);
    sizeLine.lastIndex += size;
  }
  throw new PasteError(
    'The chunks of the body do not fit their sizes. If it is shown whole, remove Transfer-Encoding.',
  );
}
