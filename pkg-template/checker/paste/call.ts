// The types that every paste format is parsed into. A parser lists what may have been sent, and ../sent.ts chooses.

import { HEADER_NAME } from 'px-hmac';
import { exactText, fromByteString, toUtf8 } from '../../shared/text.js';
import { misnamedIn } from '../header.js';
import type { SentRequest } from '../request.js';

export type Span = [start: number, end: number];
export type Form = 'command' | 'console' | 'har' | 'http' | 'wire';
export type Header = [name: string, value: string];

/** One request that the paste could represent. A paste has several if it hides details such as line ends. */
export interface Interpretation extends Pick<SentRequest, 'body' | 'notes' | 'isBodyLost'> {
  url?: string;
  signatures?: string[];
  /**
   * Why a matching signature would not prove that this was sent, and what to paste instead. If unset, a match is proof.
   */
  doubt?: string;
}

export interface Call extends Omit<SentRequest, 'body'> {
  contentType?: string | undefined;
  /** Ordered from most to least likely. */
  interpretations: [Interpretation, ...Interpretation[]];
  /** Why the real request may be missing from `interpretations`, and what to paste instead. */
  whyIncomplete?: string | undefined;
  /** The causes that copying could explain, besides `unknown`. */
  explainedByCopy?: RegExp[];
  statedLength?: number | undefined;
  /** The response's status, if the paste shows it. In a HAR file, 0 means that there was no response. */
  status?: number | undefined;
  /** True if the paste shows no status for this call, but mentions a refusal somewhere. */
  mayBeRefused?: boolean;
  /** True for an unsigned call that may be only a mention of a request, in a heading or a sentence. */
  isTitle?: boolean;
  /** True if no parser could read the text. The call then has only the parts that a search of the text found. */
  isUnread?: boolean;

  // Where the call came from, for sources.ts.
  form?: Form | undefined;
  isCopiedForCmd?: boolean;
  isInterleaved?: boolean;
  /** True if a HAR file records a size that the body does not have. */
  hasOtherSize?: boolean;
}

/** The calls that a parser found, and the offset at which it stopped. */
export interface Read {
  calls: Call[];
  end: number;
  /** The ranges that were parsed. Defaults to one range, from the request's start to `end`. */
  spans?: Span[];
}

export type Body = Pick<Call, 'interpretations' | 'whyIncomplete'>;

/** The message never quotes the paste, which may contain credentials. */
export class PasteError extends Error {
  /** The parts of the request that could be read, for the user to complete. A body is never guessed. */
  readonly found: { url?: string | undefined; header?: string | undefined };

  constructor(message?: string, found: PasteError['found'] = {}) {
    super(message);
    this.found = found;
  }
}

/** Returns a PasteError instead of throwing it, so that the rest of a paste is still read. */
export function attempt<Result>(read: () => Result): Result | PasteError {
  try {
    return read();
  } catch (error) {
    if (error instanceof PasteError) return error;
    throw error;
  }
}

export function asText(bytes: string): string {
  const text = exactText(fromByteString(bytes));
  if (text === undefined) throw new PasteError(notFound('UTF-8 or UTF-16 text'));
  return text;
}

/** What could be read of a request that was not checked. */
export function partsOf({ url, signatures: [header] }: Pick<Call, 'url' | 'signatures'>): PasteError['found'] {
  return { url: url || undefined, header };
}

/** Marks each interpretation of a call, and any `others`, as uncertain. An earlier doubt is kept. */
export function withDoubt(call: Call, doubt: string, others: Interpretation[] = []): Call {
  const doubted = (interpretation: Interpretation): Interpretation => ({ doubt, ...interpretation });
  const [first, ...rest] = call.interpretations;
  return {
    ...call,
    interpretations: [doubted(first), ...[...rest, ...others].map(doubted)],
    whyIncomplete: call.whyIncomplete ?? doubt,
  };
}

export function valuesOf(headers: Header[], name: string): string[] {
  return headers.filter(([given]) => given.toLowerCase() === name.toLowerCase()).map(([, value]) => value);
}

export function toCall(method: string, url: string, headers: Header[], body: Body): Call {
  if (!/^[a-z][a-z-]{0,19}$/i.test(method)) throw new PasteError("The request's method is not a word such as POST.");
  return {
    ...body,
    method,
    url,
    contentType: valuesOf(headers, 'content-type')[0],
    misnamed: misnamedIn(headers.map(([name]) => name)),
    userAgent: valuesOf(headers, 'user-agent')[0],
    statedLength: statedLength(headers),
    signatures: valuesOf(headers, HEADER_NAME),
  };
}

export function statedLength(headers: Header[]): number | undefined {
  const [length] = valuesOf(headers, 'content-length');
  return length !== undefined && /^\d+$/.test(length) ? Number(length) : undefined;
}

/** The one message for what cannot be read. It gives no reason, because any reason would be a guess. */
export const notFound = (what: string): string => `In this paste, px-hmac could not find ${what}.`;

export function bodyNotFound(length?: number): string {
  const size = length === undefined ? '' : ` at its stated length of ${length} ${length === 1 ? 'byte' : 'bytes'}`;
  return notFound(`the request's body${size}`);
}

/** The paste omits the body. A placeholder still lets us detect a client that signed no body. */
export function lostBody(why: string): Body {
  return { interpretations: [{ body: toUtf8('(lost)'), isBodyLost: true, doubt: why }], whyIncomplete: why };
}

/** Converts headers from untrusted JSON. A value may be a list, and entries of the wrong type are dropped. */
export function headersFrom(pairs: [name: unknown, value: unknown][]): Header[] {
  return pairs.flatMap(([name, values]) => {
    const usable = [values].flat().filter((value) => typeof value === 'string' || typeof value === 'number');
    return typeof name === 'string' ? usable.map((value): Header => [name, `${value}`]) : [];
  });
}

/** A URL with these characters is not in its wire form, since clients percent-encode them. */
export const UNENCODED =
  'The URL has a space or an accent, and clients differ in how they send it. Write it as it was sent, such as %20.';

/** The note for a paste that does not show whether the body had LF or CRLF line ends. */
export function hiddenLineEnds(taken: 'LF' | 'CRLF'): string {
  const other = taken === 'LF' ? 'CRLF' : 'LF';
  return `This copy does not show whether the body was sent with LF or CRLF. It was checked with ${taken}, so the verdict does not hold if ${other} was sent. A HAR file would show which.`;
}
