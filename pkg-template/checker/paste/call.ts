// What every form of paste is read into. A reader lists what may have been sent, and check/sent.ts decides.

import { HEADER_NAME } from 'px-hmac';
import { toUtf8 } from '../../shared/text.js';
import { isPostman, misnamedIn } from '../header.js';
import type { SentRequest } from '../request.js';

export type Span = [start: number, end: number];
export type Header = [name: string, value: string];

/** One honest way to read a paste. */
export interface Interpretation extends Pick<SentRequest, 'body' | 'notes' | 'isBodyLost'> {
  url?: string;
  signatures?: string[];
  /** Why a match would prove nothing, and what to paste instead. Without this, a match shows that it is the request. */
  doubt?: string;
}

export interface Call extends Omit<SentRequest, 'body'> {
  method: string;
  contentType: string | undefined;
  /** The likeliest first. */
  interpretations: [Interpretation, ...Interpretation[]];
  /** Why it may be none of these, and what to paste instead. */
  whyIncomplete?: string | undefined;
  statedLength?: number | undefined;
  /** The response's status, if the paste shows it. */
  status?: number | undefined;
  /** The text that seems to be the body, for the user to confirm when the request cannot be checked. */
  shownBody?: string | undefined;
  /** It has no signature, and may only name a request, as a title or a sentence does. */
  isTitle?: boolean;
  /** It stands for text that no reader could read, and has only the parts that were spotted there. */
  isUnread?: boolean;
}

/** What a reader found, and where in the text that ends. */
export interface Read {
  calls: Call[];
  end: number;
  /** The parts of the text that it read, if they are not simply all from its start to `end`. */
  spans?: Span[];
}

export type Body = Pick<Call, 'interpretations' | 'whyIncomplete' | 'losses' | 'shownBody'>;

/** Its message quotes nothing of the paste, which holds credentials. */
export class PasteError extends Error {
  /** The parts of the request that could be read, for the user to complete. */
  readonly found: { url?: string | undefined; header?: string | undefined; body?: string | undefined };

  constructor(message?: string, found: PasteError['found'] = {}) {
    super(message);
    this.found = found;
  }
}

export function valuesOf(headers: Header[], name: string): string[] {
  return headers.filter(([given]) => given.toLowerCase() === name.toLowerCase()).map(([, value]) => value);
}

export function toCall(method: string, url: string, headers: Header[], body: Body): Call {
  if (!/^[a-z][a-z-]{0,19}$/i.test(method)) throw new PasteError("The request's method is not a word such as POST.");
  const [contentType] = valuesOf(headers, 'content-type');
  const misnamed = misnamedIn(headers.map(([name]) => name));
  return {
    ...body,
    method,
    url,
    contentType,
    misnamed,
    isFromPostman: isPostman(valuesOf(headers, 'user-agent')[0]),
    statedLength: statedLength(headers),
    signatures: valuesOf(headers, HEADER_NAME),
  };
}

export function statedLength(headers: Header[]): number | undefined {
  const [length] = valuesOf(headers, 'content-length');
  return length !== undefined && /^\d+$/.test(length) ? Number(length) : undefined;
}

export function wrongLength(stated: number, actual: number): string {
  return `Content-Length says ${stated} bytes, but the body here has ${actual}, so the body that was sent cannot be known.`;
}

/** There was a body. Any stands in for it, since a signature over none is a mistake whatever it was. */
export function lostBody(why: string): Body {
  return { interpretations: [{ body: toUtf8('(lost)'), isBodyLost: true, doubt: why }], whyIncomplete: why };
}

export function responseDate(date: unknown): Call['sentAt'] {
  const time = typeof date === 'string' ? Date.parse(date) : 0;
  return time > 0 ? { time, source: 'the Date of its response' } : undefined;
}

/** Headers as JSON has them: pairs of any type, or of a name and a list. */
export function headersFrom(pairs: [name: unknown, value: unknown][]): Header[] {
  return pairs.flatMap(([name, values]) =>
    [values]
      .flat()
      .flatMap((value): Header[] =>
        typeof name === 'string' && /string|number/.test(typeof value) ? [[name, `${value}`]] : [],
      ),
  );
}

/** A URL that has these was not shown as it was sent. */
export const UNENCODED =
  'The URL has a space or an accent, and clients differ in how they send it. Write it as it was sent, such as %20.';

/** For a copy that has lost the difference. */
export function hiddenLineEnds(taken: 'LF' | 'CRLF'): string {
  const other = taken === 'LF' ? 'CRLF' : 'LF';
  return `This copy does not show whether the body was sent with LF or CRLF. It was checked with ${taken}, so the verdict does not hold if ${other} was sent. A HAR file would show which.`;
}
