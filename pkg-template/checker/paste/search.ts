// Searches text of any format for the parts of a request. Strings hold one byte per character.

import { notFound, type PasteError } from './call.js';
import { paragraphAround } from './lines.js';

export type Parts = PasteError['found'];

interface FoundSignature {
  value: string;
  index: number;
  /** Whether the header's name comes before it. */
  isNamed: boolean;
}

/** A value after the header's name, or an envelope in base64 anywhere: a timestamp since 2001 encodes as "MT…". */
const SIGNATURE =
  /px[-_]?request[-_]?id\W{1,12}(\w[\w+/=;%-]{27,400})|(?<![\w+/])(MT[A-Za-z\d]{15}[\w+/-]{55,200}=*)/gi;
export const API_URL =
  /(?:(?<![^\s'"(=<>[`])|(?<=[\w}])(?=\/api\/v1))(?:https?:\/\/[^\s/'"]{1,300})?(?:\/[^\s/'"?]{1,100}){0,8}?\/api\/v1[^\s'"<>\\`]{0,8000}/g;
/** A command or a call that sends a request. */
const COMMAND = String.raw`\b(?:curl|wget) [-'"]|\bInvoke-\w|(?:\bfetch|\.(?:get|post|put|patch|delete))\(`;
const SENDS = new RegExp(COMMAND);
const METHOD = /\b(?:GET|POST|PUT|PATCH|DELETE|curl)\b/;
/** A request's URL or a call that sends one. A link in a sentence has no quote or method in front of it. */
const SIGN_OF_REQUEST = new RegExp(String.raw`(?:['"=]|[A-Z]{3} )https?:\\?/|api\\?/v1|${COMMAND}`);
const STATUS_LINE = String.raw`^(?:< )?HTTP/[\d.]+ \d{3}.*\r?\n`;
/** Headers, the notes that `curl -v` prints among them, and the empty line after them. */
const RESPONSE_HEADERS = String.raw`(?:(?:[<*{}] |[\w-]+: ).*(?:\r?\n|$)){0,200}(?:\r?\n)?`;
/** JSON on one line, or indented over several. */
const JSON_BODY = String.raw`[{[]\s{0,20}["{].*(?:\r?\n[ \t}\]].*){0,5000}`;
export const RESPONSE = new RegExp(`${STATUS_LINE}${RESPONSE_HEADERS}(?:${JSON_BODY})?`, 'gm');
/** The search radius, in bytes, for the URL that belongs to a signature. */
export const NEARBY = 2000;
/** The search radius, in bytes, for a method or a command. */
const CLOSE_BY = 200;

const around = (text: string, index: number, reach: number): string =>
  text.slice(Math.max(0, index - reach), index + reach);

export function signaturesIn(text: string): FoundSignature[] {
  return Array.from(text.matchAll(SIGNATURE), ({ 1: named, 2: bare, index }) => ({
    value: named ?? bare ?? '',
    index,
    isNamed: named !== undefined,
  })).filter(({ value, isNamed }) => isNamed || isEnvelope(value));
}

/** Many IDs and tokens are base64 too. */
const isEnvelope = (value: string): boolean => /^\d{13};|^\d{10};/.test(atob(value.slice(0, 20).replace(/[_-]/g, 'A')));

/** A URL in a sentence or in brackets is followed by punctuation that is not part of it. */
export const withoutFinalPunctuation = (url: string): string => url.replace(/[,.;:)\]]+$/, '');

/** The URL and the signature that are nearest to this position. */
export function partsIn(text: string, position: number): Parts {
  const start = Math.max(0, position - NEARBY);
  const nearby = text.slice(start, position + NEARBY);
  const urls = [...nearby.matchAll(API_URL)];
  const url = urls.findLast(({ index }) => index <= position - start) ?? urls[0];
  const [signature] = signaturesIn(nearby.slice(position - start));
  return { url: url && withoutFinalPunctuation(url[0]), header: signature?.value };
}

export function whyUnread({ url, header }: Parts): string {
  const missing = [url ? [] : 'a URL with /api/v1', header ? [] : 'an X-PX-Request-ID header'].flat();
  return notFound(missing.join(' or ') || 'a whole request in a format that it reads');
}

/** Whether the URL at this position is in a command, code or a log, and not in a sentence. */
export function isRequested(text: string, index: number): boolean {
  const before = text.slice(Math.max(0, index - CLOSE_BY), index);
  const isQuoted = /['"]$/.test(before);
  return (
    SENDS.test(before.slice(before.lastIndexOf('\n') + 1)) || (isQuoted && METHOD.test(around(text, index, CLOSE_BY)))
  );
}

/** Whether the text around a signature shows a request that uses it, as opposed to a sentence that mentions it. */
export function isUsedInRequest(text: string, { index, isNamed }: FoundSignature, { url }: Parts): boolean {
  return url !== undefined || (isNamed && SIGN_OF_REQUEST.test(paragraphAround(text, index, CLOSE_BY)));
}
