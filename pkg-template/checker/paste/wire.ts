// Parses a wire log, which prints the bytes sent as one quoted, escaped piece per line.
// Strings hold one byte per character.
//
//   send: b'POST /api/v1/orders HTTP/1.1\r\nHost: …'                 Python, Ruby and others use backslashes
//   http-outgoing-0 >> "POST /api/v1/orders HTTP/1.1[\r][\n]"        Apache HttpClient uses brackets

import { fromByteString, toByteString, toUtf8 } from '../../shared/text.js';
import { type Body, bodyNotFound, type Call, lostBody, notFound, PasteError, type Read, type Span } from './call.js';
import { headAt, readHttp } from './http.js';
import { joinChunks } from './http-body.js';
import { isInString, linesOf, type Start } from './lines.js';

interface Piece {
  /** The byte strings that the piece may represent, most likely first. */
  forms: string[];
  span: Span;
}

const FIRST_PIECE = /^[A-Z]+ [!-~]{1,8000} HTTP\/[\d.]+(\\r\\n|\[\\r\]\[\\n\])/;
/** A logger may add text after the closing quote, such as a line number or a colour code. */
const PIECE = /^(.{0,400}?)(?:bytearray\(b|b)?(['"])(.*)\2[^'"]{0,80}$/s;
/** The most lines of other output that are allowed between two pieces. */
const LONGEST_GAP = 200;

/** Limits the cost: whenever data looks like the last chunk, the whole body is parsed again. */
const MOST_FALSE_ENDS = 20;

const LETTERS: Record<string, string> = { a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const byteOf = (hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));

/** Reads the escapes of Python's bytes, and those of a JSON string. */
export function fromBackslashes(text: string): string {
  return text.replace(/(?:\\u[\da-f]{4})+|\\(?:x([\da-f]{2})|(.))/gi, (found, byte?: string, letter?: string) => {
    if (letter !== undefined) return LETTERS[letter] ?? letter;
    return byte ? byteOf(byte) : toByteString(toUtf8(found.split(/\\u/i).slice(1).map(byteOf).join('')));
  });
}

/** Brackets are not escaped, so a body may really contain "[0xc3]". A line feed always ends its piece. */
function fromBrackets(piece: string): string[] {
  const withLineEnd = piece.replace(/\[\\r\](?=\[\\n\]$)/, '\r').replace(/\[\\n\]$/, '\n');
  // HttpClient 5 writes the byte 0xc3 as [0xffffffc3].
  const escapes = /\[(?:\\r|0x(?:f{6})?(1?[\da-f]|7f|[89a-f][\da-f]))\]/g;
  return [withLineEnd.replace(escapes, (_, hex?: string) => (hex ? byteOf(hex) : '\r')), withLineEnd];
}

/** Whether this request line is at the start of a quoted piece. */
export function isWireLog(text: string, { at, linePrefix }: Start): boolean {
  return (
    /(^|\s)b?['"]$/.test(linePrefix) &&
    !isInString(linePrefix.slice(0, -1)) &&
    FIRST_PIECE.test(text.slice(at, at + 8100))
  );
}

/** The label that identifies one connection's outgoing data, such as "send:" or "http-outgoing-0 >>". */
function channelOf(prefix: string): string {
  const [before = '', last = ''] = ['', ...prefix.trim().split(/\s+/)].slice(-2);
  return /[a-z]/i.test(last) || !/[a-z]/i.test(before) ? last : `${before} ${last}`;
}

function* piecesFrom(text: string, { at, linePrefix }: Start): Generator<Piece, undefined> {
  const channel = channelOf(linePrefix.replace(/b?['"]$/, ''));
  const usesBrackets = FIRST_PIECE.exec(text.slice(at, at + 8100))?.[1]?.startsWith('[');
  const decode = (piece: string): string[] => (usesBrackets ? fromBrackets(piece) : [fromBackslashes(piece)]);
  let gap = 0;
  for (const line of linesOf(text, at - linePrefix.length)) {
    const content = contentOf(line.text, channel);
    gap = content === undefined ? gap + 1 : 0;
    if (gap > LONGEST_GAP) return;
    if (content !== undefined) yield { forms: decode(content), span: [line.end - line.text.length, line.end] };
  }
}

/** The text between the quotes, if this line is a piece on that channel. */
function contentOf(line: string, channel: string): string | undefined {
  const at = line.slice(0, 400).indexOf(channel);
  const [, prefix, , content] = (at >= 0 && PIECE.exec(line.slice(at))) || [];
  return prefix?.trim() === channel ? content : undefined;
}

export function readWireLog(text: string, start: Start): Read {
  const pieces = piecesFrom(text, start);
  const spans: Span[] = [];
  // Two versions of the request: one from each piece's most likely unescaping, and one from its alternative.
  const joined = ['', ''];
  let lastPiece = '';
  const takeUntil = (isComplete: (bytes: string, lastPiece: string) => boolean): void => {
    while (!isComplete(joined[0] ?? '', lastPiece)) {
      const piece = pieces.next().value;
      const bytes = piece?.forms[0] ?? '';
      // A second request line belongs to the next request.
      if (!piece || (spans.length > 0 && /^[A-Z]+ \S+ HTTP\/[\d.]+\r\n/.test(bytes))) return;
      lastPiece = bytes;
      joined[0] += bytes;
      joined[1] += piece.forms.at(-1) ?? '';
      spans.push(piece.span);
    }
  };

  takeUntil((bytes) => bytes.includes('\r\n\r\n') || bytes.length > 65_536);
  const [head = ''] = (joined[0] ?? '').split('\r\n\r\n', 1);
  const call = readHead(`${head}\r\n\r\n`, head === joined[0]);
  const isChunked = /^transfer-encoding:.*chunked/im.test(head);
  const length = call.statedLength ?? 0;
  let attempts = 0;
  const hasLastChunk = (bytes: string, piece: string): boolean =>
    /(^|\n)0\r\n(\r\n)?$/.test(piece.slice(-6)) &&
    (++attempts > MOST_FALSE_ENDS || joinChunks(bytes, head.length + 4) !== undefined);
  takeUntil(isChunked ? hasLastChunk : (bytes) => bytes.length >= head.length + 4 + length);
  const bodies = [...new Set(joined.map((bytes) => bytes.slice(bytes.indexOf('\r\n\r\n') + 4)))];
  const whole = isChunked
    ? bodies.map((each) => joinChunks(each, 0)?.body).find((each) => each !== undefined)
    : bodies.find((each) => each.length === length);
  const body: Body =
    whole === undefined
      ? lostBody(bodyNotFound(call.statedLength))
      : { interpretations: [{ body: fromByteString(whole) }] };
  return { calls: [{ ...call, whyIncomplete: undefined, ...body }], end: spans[0]?.[1] ?? start.at, spans };
}

function readHead(head: string, isCutShort: boolean): Call {
  const start = { at: 0, linePrefix: '' };
  const [call] = !isCutShort && headAt(head, start) ? readHttp(head, start, head.length).calls : [];
  if (!call) throw new PasteError(notFound("all of the request's headers"));
  return call;
}
