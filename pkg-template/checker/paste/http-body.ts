// Works out where the body of a raw request ends, and which line ends it had. Strings hold one byte per character.

import { isJson } from '../../shared/json.js';
import { exactText, fromByteString } from '../../shared/text.js';
import {
  type Body,
  bodyNotFound,
  type Header,
  hiddenLineEnds,
  type Interpretation,
  lostBody,
  statedLength,
  valuesOf,
} from './call.js';
import { jsonEnd } from './lines.js';

type Taken = { body: Body; end: number };

interface Head {
  method: string;
  headers: Header[];
  /** Whether the line after the headers has the same line prefix as the headers. */
  hasLinePrefix: boolean;
  isCrlf: boolean;
}

/** Lines that end a body: an .http file's separator, a Markdown fence, a status line of curl -v, or the response. */
const NEVER_BODY = /^(?:###|```|~~~|\* [A-Z]|\* upload|[{}] \[\d+ bytes|.{0,200}HTTP\/[\d.]+ \d{3})/m;
export const BODY_LABEL = /^[ \t]{0,80}(?:request )?(?:body|data|payload):[ \t]{0,80}(?:\r?\n)?/i;
/** A log's next line, or the response, where the body should be. */
const LOG_LINE =
  /^\s*(?:HTTP\/[\d.]+ \d{3}|[<-]+> END\b|\[?(?:TRACE|DEBUG|FINE|INFO|WARN|WARNING|ERROR)\b|\{.{0,200}"(?:level|severity|@timestamp)"\s*:.*"(?:msg|message)"\s*:)/;
const MOST_PARAGRAPHS = 8;

const NO_LENGTH = 'There is no Content-Length, so';

const interpretation = (body: string, more?: Omit<Interpretation, 'body'>): Interpretation => ({
  body: fromByteString(body),
  ...more,
});
const isChunked = (headers: Header[]): boolean =>
  valuesOf(headers, 'transfer-encoding').some((value) => /chunked/i.test(value));
/** Not `trimEnd`, which would strip 0xA0 when that is the last byte of a UTF-8 character. */
const trimmed = (text: string): string => text.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');

/** Whether a body could end at this offset. In a log, the response or the next request may follow on the same line. */
const endsAt = (text: string, at: number): boolean =>
  at <= text.length &&
  !(at > 0 && text.startsWith('\r\n', at - 1)) &&
  /^[ \t]{0,80}(\r?\n|$|HTTP\/[\d.]+ \d{3}|[A-Z]{3,7} \/)/.test(text.slice(at, at + 120));

/**
 * Takes the body of a byte-exact capture by its length or chunks, since it may contain what looks like another request.
 */
export function asOnTheWire(text: string, start: number, headers: Header[]): Taken | undefined {
  const length = statedLength(headers) ?? 0;
  const body = length > 0 && endsAt(text, start + length) ? text.slice(start, start + length) : '';
  const exact: Taken = { body: { interpretations: [interpretation(body)] }, end: start + length };
  if (/[A-Z] \S{1,8000} HTTP\/[\d.]+\[?\\r/.test(body)) return exact;
  if (!text.startsWith('\r\n\r\n', start - 4)) return undefined;
  const whole = isChunked(headers) ? joinChunks(text, start) : undefined;
  if (whole) return { body: { interpretations: [interpretation(whole.body)] }, end: whole.end };
  // Any other body is left to `bodyIn`, because copying may have changed its line ends and kept its length.
  return /^[A-Z]{3,7} \S+ HTTP\//m.test(body) ? exact : undefined;
}

export function bodyIn(rest: string, head: Head): Body {
  const length = statedLength(head.headers);
  const body = isChunked(head.headers)
    ? inChunks(rest, head)
    : length === undefined
      ? bodyWithoutLength(rest, head)
      : bodyWithLength(rest, length);
  // Text that looks like a log line, or that lacks the headers' line prefix, may be other output and not the body.
  const mayBeOtherOutput = LOG_LINE.test(rest.slice(0, 2000)) || !head.hasLinePrefix;
  return mayBeOtherOutput && body.interpretations[0].body.length > 0
    ? { ...body, whyIncomplete: bodyNotFound(length) }
    : body;
}

/** Copying may have changed the line ends. The length shows which were sent. */
function bodyWithLength(rest: string, length: number): Body {
  if (length === 0) return { interpretations: [interpretation('')] };
  const forms = { '': rest, CRLF: rest.replace(/\r?\n/g, '\r\n'), LF: rest.replaceAll('\r\n', '\n') };
  const bodies = new Map<string, string[]>();
  for (const [lineEnd, form] of Object.entries(forms)) {
    const notes = lineEnd ? [`The body was read with ${lineEnd} line ends, since those fit its Content-Length.`] : [];
    if (endsAt(form, length) && !bodies.has(form.slice(0, length))) bodies.set(form.slice(0, length), notes);
  }
  const [first, ...others] = Array.from(bodies, ([body, notes]) => interpretation(body, { notes }));
  const candidates = candidateBodies(rest);
  const [shown = ''] = candidates;
  // An edited body, or a body plus the text below it, may match Content-Length by chance.
  const sizeOf = (body: string): number => trimmed(body).replaceAll('\r', '').length;
  const sizes = [...candidates, rest].map(sizeOf);
  const isWhole = [...bodies.keys()].some((body) => sizes.includes(sizeOf(body)));
  if (first) return { interpretations: [first, ...others], whyIncomplete: isWhole ? undefined : bodyNotFound(length) };

  if (exactText(fromByteString(shown))?.length !== length) return lostBody(bodyNotFound(length));
  const doubt =
    "Content-Length counts the body's characters, not its bytes. If the client sent that length, the server got only part of the body. If this is Postman's code snippet, only the snippet is wrong: copy the request from Postman's Console.";
  return { interpretations: [interpretation(shown, { doubt })], whyIncomplete: doubt };
}

/** The candidate bodies, most likely first. An empty candidate is returned only if there is no other. */
function candidateBodies(rest: string): string[] {
  const stop = rest.search(NEVER_BODY);
  const longest = trimmed(stop < 0 ? rest : rest.slice(0, stop));
  const json = jsonEnd(longest);
  if (json !== undefined && endsAt(longest, json)) return [...new Set([longest.slice(0, json), longest])];
  const paragraphs = Array.from(longest.matchAll(/\S(?=[ \t]{0,80}\r?\n[ \t]{0,80}\r?\n)/g), ({ index }) => index + 1);
  const firstLine = /^[\w.%[\]-]+=[^\r\n]*/.exec(longest)?.[0].length;
  const candidates = [...(firstLine ? [firstLine] : []), ...paragraphs.slice(0, MOST_PARAGRAPHS), longest.length];
  return [...new Set(candidates)].map((end) => longest.slice(0, end));
}

/** True for text that looks like JSON, XML or a form. Under any other Content-Type, true for all text. */
function looksLikeBody(text: string, headers: Header[]): boolean {
  const [type = 'json'] = valuesOf(headers, 'content-type');
  return (
    (/^\s*[{[]/.test(text) && isJson(text)) ||
    /^[ \t]*(?:[{[]\s*["'\xe2]|<[\w?]|--\S|[\w.%[\]-]+=)/.test(text) ||
    !/json|xml|form/i.test(type)
  );
}

const MAY_HAVE_BODY = `${NO_LENGTH} there is no telling whether a body was sent.`;

/** For a request with no Content-Length. `given` is all the text after the headers. */
function bodyWithoutLength(given: string, { method, headers, isCrlf }: Head): Body {
  const rest = given.replace(/^\s*\n/, '');
  const texts = candidateBodies(rest).filter(Boolean);
  const [likeliest = ''] = texts;
  const hasType = valuesOf(headers, 'content-type').length > 0;
  const mayHaveBody = !/^(GET|HEAD|OPTIONS)$/.test(method);
  const usuallyHasBody = mayHaveBody && method !== 'DELETE';
  const isBody = likeliest !== '' && looksLikeBody(likeliest, headers);
  const isEmptyInDoubt = mayHaveBody ? texts.length > 0 || (hasType && usuallyHasBody) : isBody && hasType;
  const empty = interpretation('', {
    notes: texts.length > 0 ? noteOfLeftOut(rest, '') : [],
    ...(isEmptyInDoubt && { doubt: MAY_HAVE_BODY }),
  });

  const taken = `${NO_LENGTH} the body was taken as it appears here, without any final line ends.`;
  const [first, ...others] = texts.map((body) =>
    interpretation(body, { notes: [taken, ...noteOfLeftOut(rest, body)] }),
  );
  if (!first) return { interpretations: [empty], whyIncomplete: usuallyHasBody ? MAY_HAVE_BODY : undefined };
  const variants = withOtherLineEnds(rest, likeliest, isCrlf);
  const bodies = [...variants.slice(0, 1), ...others, ...variants.slice(1)];
  // Signing no body is a common mistake, so the empty interpretation is left out here: it would hide that mistake.
  if (mayHaveBody && isBody) return { interpretations: [first, ...bodies] };
  return { interpretations: [empty, first, ...bodies], whyIncomplete: mayHaveBody ? MAY_HAVE_BODY : undefined };
}

function noteOfLeftOut(rest: string, body: string): string[] {
  const count = rest.slice(body.length).match(/\S.*/g)?.length;
  const lines = count === 1 ? 'line' : `${count} lines`;
  return count ? [`${NO_LENGTH} the request was taken to end before the last ${lines} of text below it.`] : [];
}

/** The body with the line ends that it may have had before it was copied. */
function withOtherLineEnds(rest: string, body: string, isCrlf: boolean): Interpretation[] {
  const doubt = `${NO_LENGTH} this copy does not show which line ends the body had, or whether it ended with one.`;
  const [withLf, withCrlf] = [body.replaceAll('\r\n', '\n'), body.replace(/\r?\n/g, '\r\n')];
  // Windows turns each line end into CRLF, and most other ways of copying turn it into LF.
  const converted = isCrlf
    ? interpretation(withLf, { notes: [hiddenLineEnds('LF'), ...noteOfLeftOut(rest, body)] })
    : interpretation(withCrlf, { doubt });
  const ending = /^[ \t]*\r?\n|^[ \t]+/.exec(rest.slice(body.length))?.[0];
  const extended = ending ? [body + ending, `${withLf}\n`, `${withCrlf}\r\n`] : [];
  return [...(withLf === withCrlf ? [] : [converted]), ...extended.map((each) => interpretation(each, { doubt }))];
}

/** Some logs show a chunked body already decoded, without the chunk sizes. */
function inChunks(rest: string, head: Head): Body {
  const joined = joinChunks(rest, 0);
  if (joined) return { interpretations: [interpretation(joined.body)] };
  return looksLikeBody(candidateBodies(rest)[0] ?? '', head.headers)
    ? { ...bodyWithoutLength(rest, head), whyIncomplete: bodyNotFound() }
    : lostBody(bodyNotFound());
}

export function joinChunks(text: string, start: number): { body: string; end: number } | undefined {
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
