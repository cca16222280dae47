// Finds the requests and signatures that the parsers missed, so that nothing in a paste is dropped silently.
// Each becomes a call that is listed as not checked. Strings hold one byte per character.

import { exactText, fromByteString, toByteString } from '../../shared/text.js';
import { withoutOrigin } from '../url.js';
import { whyUnread } from './advice.js';
import { type Call, lostBody, type PasteError } from './call.js';
import type { Appearance } from './find.js';
import { jsonEnd } from './lines.js';

type Parts = PasteError['found'];

/** A value after the header's name, or an envelope in base64 anywhere: a timestamp since 2001 encodes as "MT…". */
const SIGNATURE =
  /px[-_]?request[-_]?id\W{1,12}(\w[\w+/=;%-]{27,400})|(?<![\w+/])(MT[A-Za-z\d]{15}[\w+/-]{55,200}=*)/gi;
const API_URL =
  /(?<![^\s'"(=<>[`])(?:https?:\/\/[^\s/'"]{1,300})?(?:\/[^\s/'"?]{1,100}){0,8}?\/api\/v1[^\s'"<>\\`]{0,8000}/g;
const REQUEST_LINE = /\b([A-Z]{3,7}) (\S{0,300}\/api\/v1\S{0,8000}) HTTP\/\d/g;
/** `curl -v` repeats an HTTP/2 request's headers on lines such as "* [HTTP/2] [1] [:path: /…]". */
const CURL_INFO_LINE = /^.{0,80}?\* (?:\[HTTP\/\d\]|h2h3|h2) .*/gm;
/** How far from a signature its URL and its body are looked for. */
const NEARBY = 2000;
const MOST_LISTED = 100;

const blanked = (text: string): string => ' '.repeat(text.length);

/** `calls` are all the calls of the paste, and `appearances` are those in this text. */
export function unreadIn(text: string, appearances: Appearance[], calls: Call[]): Call[] {
  if (!text.trim()) return [];
  const failures = appearances.filter((each, index) => isFailedApiCall(text, each, appearances[index + 1]));
  const rest = withoutWhatWasRead(text, appearances, failures).replace(CURL_INFO_LINE, blanked);
  const targets = new Set(calls.map(({ url }) => withoutOrigin(url)));
  const unread = [
    ...failures.map(({ error, spans }) => unreadCall(partsIn(text.slice(...(spans[0] ?? [])), 0), error?.message)),
    ...unreadSignatures(rest, calls),
  ];
  for (const { url } of unread) targets.add(withoutOrigin(url));
  for (const [, method = '', url = ''] of rest.matchAll(REQUEST_LINE)) {
    if (targets.has(withoutOrigin(url)) || unread.length >= MOST_LISTED) continue;
    targets.add(withoutOrigin(url));
    unread.push({ ...unreadCall({ url }), method });
  }
  return unread;
}

/**
 * Whether a parse error is worth reporting.
 * Prose about curl is not, nor is a command whose -v output shows what it sent.
 */
function isFailedApiCall(text: string, { error, spans: [span] }: Appearance, next: Appearance | undefined): boolean {
  if (!error) return false;
  const own = text.slice(...(span ?? []));
  const { url, header } = partsIn(own, 0);
  const output = next?.isVerboseOutput && /\s(-[a-zA-Z]{0,9}v|--verbose)/.test(own) ? next.calls[0] : undefined;
  const isSameUrl = !url || /[$%{]/.test(url) || withoutOrigin(url) === withoutOrigin(output?.url ?? '');
  if (output && isSameUrl && (!header || output.signatures.includes(header))) return false;
  const [command = ''] = own.slice(0, NEARBY).split(/(?<![\\^`]\r?)\n/, 1);
  return /px-request-id/i.test(own) || /(https?:\/\/|[$%{])\S{0,300}\/api\/v1/.test(command);
}

/**
 * Replaces each parsed request with spaces.
 * A request with a signature that its calls do not account for loses only its URLs.
 */
function withoutWhatWasRead(text: string, appearances: Appearance[], failures: Appearance[]): string {
  const spans = appearances
    .filter((appearance) => !appearance.error || failures.includes(appearance))
    .flatMap((appearance) => appearance.spans.map((span) => ({ span, appearance })))
    .sort((one, other) => one.span[0] - other.span[0]);
  const pieces: string[] = [];
  let from = 0;
  for (const { span, appearance } of spans) {
    const [start, end] = [Math.max(from, span[0]), Math.max(from, span[1])];
    const own = text.slice(start, end);
    const isExplained =
      appearance.error ||
      signaturesIn(own).every(({ value }) => appearance.calls.some((call) => explains(call, value)));
    pieces.push(text.slice(from, start), isExplained ? blanked(own) : own.replace(API_URL, blanked));
    from = end;
  }
  return [...pieces, text.slice(from)].join('');
}

function signaturesIn(text: string): { value: string; index: number }[] {
  return Array.from(text.matchAll(SIGNATURE), ({ 1: named, 2: bare, index }) => ({
    value: named ?? bare ?? '',
    index,
    named,
  })).filter(({ value, named }) => named || isEnvelope(value));
}

/** Many IDs and tokens are base64 too. */
const isEnvelope = (value: string): boolean => /^\d{13};|^\d{10};/.test(atob(value.slice(0, 20).replace(/[_-]/g, 'A')));

/** A value may be only the start of a signature that was wrapped. */
const hasSignature = ({ signatures, misnamed }: Call, value: string): boolean =>
  misnamed !== undefined || signatures.some((signature) => signature.includes(value.slice(0, 40)));

const hasInBody = ({ interpretations }: Call, value: string): boolean =>
  interpretations.every(({ body }) => toByteString(body).includes(value));

const explains = (call: Call, value: string): boolean => hasSignature(call, value) || hasInBody(call, value);

function unreadSignatures(rest: string, calls: Call[]): Call[] {
  const unread = new Map<string, Call>();
  const checked = new Set<string>();
  for (const { value, index } of signaturesIn(rest)) {
    const parts = { ...partsIn(rest, index), header: value };
    const key = `${value} ${parts.url}`;
    if (checked.has(key)) continue;
    checked.add(key);
    // A known signature with no URL nearby is only a mention.
    // With a URL, it is another request that reuses the signature.
    const isKnown = calls.some((call) => hasInBody(call, value) || (!parts.url && hasSignature(call, value)));
    if (!isKnown)
      unread.set(key, unreadCall(parts, undefined, rest.slice(Math.max(0, index - NEARBY), index + NEARBY)));
    if (checked.size >= MOST_LISTED)
      return [...unread.values(), unreadCall({}, 'The rest of this paste has more signatures than could be listed.')];
  }
  return [...unread.values()];
}

/** The URL, the signature and the JSON body that are nearest to this position. */
export function partsIn(text: string, position: number): Parts {
  const start = Math.max(0, position - NEARBY);
  const nearby = text.slice(start, position + 4 * NEARBY);
  const urls = [...nearby.slice(0, position - start + NEARBY).matchAll(API_URL)];
  const url = urls.findLast(({ index }) => index <= position - start) ?? urls[0];
  const [signature] = signaturesIn(nearby.slice(position - start));
  return {
    url: url?.[0].replace(/[,.;:)\]]+$/, ''),
    header: signature?.value,
    body: jsonIn(nearby.slice(position - start)),
  };
}

/** The first JSON object that comes before any response. */
function jsonIn(text: string): string | undefined {
  const [request = ''] = text.split(/HTTP\/[\d.]+ \d{3}|\bstatus ?code\b|\bresponse\b/i, 1);
  const start = request.search(/\{\s*"/);
  const end = start < 0 ? undefined : jsonEnd(request.slice(start));
  return end === undefined ? undefined : exactText(fromByteString(request.slice(start, start + end)));
}

function unreadCall(parts: Parts, reason?: string, nearbyText = ''): Call {
  const problem = reason ?? whyUnread(nearbyText, parts);
  const { url = '', header, body } = parts;
  return {
    ...lostBody(problem),
    method: '',
    url,
    contentType: undefined,
    signatures: header ? [header] : [],
    shownBody: body,
    problem,
    isUnread: true,
  };
}
