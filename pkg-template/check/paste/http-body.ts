// Where the body of a raw request may end, and which line ends it had. Here a character is a byte.

import { isJson } from '../../tools/json.js';
import { exactText, fromByteString } from '../text.js';
import {
  type Body,
  type Header,
  hiddenLineEnds,
  lostBody,
  PASTE_THE_WIRE,
  type Reading,
  statedLength,
  valuesOf,
  wrongLength,
} from './call.js';
import { jsonEnd } from './lines.js';

interface Head {
  method: string;
  headers: Header[];
  /** Whether the line after the headers has their prefix. */
  hasMargin: boolean;
  isCrlf: boolean;
}

/** The separator of an .http file, a fence, a remark of curl -v, or the answer. */
const NEVER_BODY = /^(?:###|```|~~~|\* [A-Z]|\* upload|[{}] \[\d+ bytes|.{0,200}HTTP\/[\d.]+ \d{3})/m;
export const BODY_LABEL = /^[ \t]{0,80}(?:request )?(?:body|data|payload):[ \t]{0,80}(?:\r?\n)?/i;
const MOST_PARAGRAPHS = 8;

const NOT_SHOWN =
  'The body that was sent is not here: curl -v and many logs leave it out. Paste it below the headers, after an empty line.';
const NO_LENGTH = 'There is no Content-Length, so';

const reading = (body: string, more?: Omit<Reading, 'body'>): Reading => ({ body: fromByteString(body), ...more });
const isChunked = (headers: Header[]): boolean =>
  valuesOf(headers, 'transfer-encoding').some((value) => /chunked/i.test(value));
/** Not `trimEnd`, which would take a byte of a character for a space. */
const trimmed = (text: string): string => text.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');

/** Logs go on with the answer, not always on a new line. */
const endsAt = (text: string, at: number): boolean =>
  at <= text.length &&
  !(at > 0 && text.startsWith('\r\n', at - 1)) &&
  /^[ \t]{0,80}(\r?\n|$|HTTP\/[\d.]+ \d{3}|[A-Z]{3,7} \/)/.test(text.slice(at, at + 120));

/** A capture's body may hold anything, even what looks like the next request. */
export function asOnTheWire(text: string, start: number, headers: Header[]): { body: Body; end: number } | undefined {
  if (!text.startsWith('\r\n\r\n', start - 4)) return undefined;
  const length = statedLength(headers) ?? 0;
  const whole = isChunked(headers) ? joinChunks(text, start) : undefined;
  if (whole) return { body: { readings: [reading(whole.body)] }, end: whole.end };
  const body = length > 0 && endsAt(text, start + length) ? text.slice(start, start + length) : '';
  // With any line end in it, copying may have changed another to make up the length.
  const holdsRequest = /^[A-Z]{3,7} \S+ HTTP\//m.test(body);
  return holdsRequest ? { body: { readings: [reading(body)] }, end: start + length } : undefined;
}

export function bodyIn(rest: string, head: Head): Body {
  const length = statedLength(head.headers);
  const body = isChunked(head.headers)
    ? inChunks(rest, head)
    : length === undefined
      ? ofNoLength(rest, head)
      : ofLength(rest, length);
  const isText = exactText(body.readings[0].body) !== undefined;
  return {
    ...body,
    // What a logger prints with another prefix, or with none, may be anything.
    unseen: body.unseen ?? (head.hasMargin || body.readings[0].body.length === 0 ? undefined : NOT_SHOWN),
    losses: isText ? [] : ['The body is not UTF-8. If an editor saved it, save it as UTF-8.'],
  };
}

/** Copying may have changed the line ends. The length shows which were sent. */
function ofLength(rest: string, length: number): Body {
  if (length === 0) return { readings: [reading('')] };
  const forms = { '': rest, CRLF: rest.replace(/\r?\n/g, '\r\n'), LF: rest.replaceAll('\r\n', '\n') };
  const bodies = new Map<string, string[]>();
  for (const [lineEnd, form] of Object.entries(forms)) {
    const notes = lineEnd ? [`The body was read with ${lineEnd} line ends, since those fit its Content-Length.`] : [];
    if (endsAt(form, length) && !bodies.has(form.slice(0, length))) bodies.set(form.slice(0, length), notes);
  }
  const [first, ...others] = Array.from(bodies, ([body, notes]) => reading(body, { notes }));
  const ends = endsOf(rest);
  const [shown = ''] = ends;
  const mismatch = shown ? `${wrongLength(length, shown.length)} ${PASTE_THE_WIRE}` : NOT_SHOWN;
  // A body that was changed, or the text below it, may come to the length by chance.
  const sizeOf = (body: string): number => trimmed(body).replaceAll('\r', '').length;
  const sizes = [...ends, rest].map(sizeOf);
  const isWhole = [...bodies.keys()].some((body) => sizes.includes(sizeOf(body)));
  if (first) return { readings: [first, ...others], unseen: isWhole ? undefined : mismatch };

  if (exactText(fromByteString(shown))?.length !== length) return lostBody(mismatch);
  const doubt =
    "Content-Length counts the body's characters, not its bytes. If the client sent that length, the server got only part of the body. Postman's snippet only shows it so: copy the request from its Console.";
  return { readings: [reading(shown, { doubt })], unseen: doubt };
}

/** Each text that may be the body, the likeliest first. None is empty, unless it is the only one. */
function endsOf(rest: string): string[] {
  const stop = rest.search(NEVER_BODY);
  const most = trimmed(stop < 0 ? rest : rest.slice(0, stop));
  const json = jsonEnd(most);
  if (json !== undefined && endsAt(most, json)) return [...new Set([most.slice(0, json), most])];
  const paragraphs = Array.from(most.matchAll(/\S(?=[ \t]{0,80}\r?\n[ \t]{0,80}\r?\n)/g), ({ index }) => index + 1);
  const firstLine = /^[\w.%[\]-]+=[^\r\n]*/.exec(most)?.[0].length;
  const ends = [...(firstLine ? [firstLine] : []), ...paragraphs.slice(0, MOST_PARAGRAPHS), most.length];
  return [...new Set(ends)].map((end) => most.slice(0, end));
}

/** JSON, XML, a form, or any text under a Content-Type for which it is all the same. */
function looksLikeBody(text: string, headers: Header[]): boolean {
  const [type = 'json'] = valuesOf(headers, 'content-type');
  return (
    (/^\s*[{[]/.test(text) && isJson(text)) ||
    /^[ \t]*(?:[{[]\s*["'\xe2]|<[\w?]|--\S|[\w.%[\]-]+=)/.test(text) ||
    !/json|xml|form/i.test(type)
  );
}

function ofNoLength(given: string, { method, headers, isCrlf }: Head): Body {
  const rest = given.replace(/^\s*\n/, '');
  const texts = endsOf(rest).filter(Boolean);
  const leftOut = (body: string): string[] => {
    const count = rest.slice(body.length).match(/\S.*/g)?.length;
    return count
      ? [
          `${NO_LENGTH} the request was taken to end before the last ${count === 1 ? 'line' : `${count} lines`} of text below it.`,
        ]
      : [];
  };
  const [hasType, usuallyHasBody] = [
    valuesOf(headers, 'content-type').length > 0,
    !/^(GET|HEAD|OPTIONS)$/.test(method),
  ];
  const isBody = texts[0] !== undefined && looksLikeBody(texts[0], headers);
  const mayHaveBody = `${NO_LENGTH} there is no telling whether a body was sent. ${PASTE_THE_WIRE}`;
  const isNoneInDoubt = usuallyHasBody ? texts.length > 0 || (hasType && method !== 'DELETE') : isBody && hasType;
  const none = reading('', { notes: leftOut(''), ...(isNoneInDoubt && { doubt: mayHaveBody }) });

  const taken = `${NO_LENGTH} the body was taken as it stands here, less any last line ends.`;
  const whole = texts.map((body) => reading(body, { notes: [taken, ...leftOut(body)] }));
  const [likeliest = ''] = texts;
  const lineEnds = `${NO_LENGTH} this copy does not show which line ends the body had, or whether it ended with one. ${PASTE_THE_WIRE}`;
  const [withLf, withCrlf] = [likeliest.replaceAll('\r\n', '\n'), likeliest.replace(/\r?\n/g, '\r\n')];
  const ending = /^[ \t]*\r?\n|^[ \t]+/.exec(rest.slice(likeliest.length))?.[0];
  const variants = [
    // Windows makes each line end CRLF, and most other ways of copying make it LF.
    ...(withLf === withCrlf
      ? []
      : [
          isCrlf
            ? reading(withLf, { notes: [hiddenLineEnds('LF'), ...leftOut(likeliest)] })
            : reading(withCrlf, { doubt: lineEnds }),
        ]),
    ...(likeliest && ending
      ? [likeliest + ending, `${withLf}\n`, `${withCrlf}\r\n`].map((body) => reading(body, { doubt: lineEnds }))
      : []),
  ];

  const [first, ...others] = whole;
  if (!first) return { readings: [none], unseen: usuallyHasBody && method !== 'DELETE' ? mayHaveBody : undefined };
  const bodies = [...variants.slice(0, 1), ...others, ...variants.slice(1)];
  // Leaving the body out of the signature is a common mistake, so a POST's body is never mere surroundings.
  if (usuallyHasBody && isBody) return { readings: [first, ...bodies] };
  return { readings: [none, first, ...bodies], unseen: usuallyHasBody ? mayHaveBody : undefined };
}

/** Some logs show a chunked body whole. */
function inChunks(rest: string, head: Head): Body {
  const joined = joinChunks(rest, 0);
  if (joined) return { readings: [reading(joined.body)] };
  const unseen = `The chunks of the body do not fit their sizes. ${PASTE_THE_WIRE}`;
  return looksLikeBody(endsOf(rest)[0] ?? '', head.headers) ? { ...ofNoLength(rest, head), unseen } : lostBody(unseen);
}

function joinChunks(text: string, start: number): { body: string; end: number } | undefined {
  const sizeLine = /(?:\r?\n)?([\da-f]{1,8})(?:;.*)?(?:\r?\n|$)/iy;
  sizeLine.lastIndex = start;
  let body = '';
  for (let line = sizeLine.exec(text); line; line = sizeLine.exec(text)) {
    const size = Number.parseInt(line[1] ?? '', 16);
    if (size === 0) return { body, end: sizeLine.lastIndex };
    body += text.slice(sizeLine.lastIndex, sizeLine.lastIndex + size);
    sizeLine.lastIndex += size;
    if (!/[\r\n]/.test(text.charAt(sizeLine.lastIndex))) break;
  }
  return undefined;
}
