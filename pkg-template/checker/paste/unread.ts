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
  /(?:(?<![^\s'"(=<>[`])|(?<=[\w}])(?=\/api\/v1))(?:https?:\/\/[^\s/'"]{1,300})?(?:\/[^\s/'"?]{1,100}){0,8}?\/api\/v1[^\s'"<>\\`]{0,8000}/g;
/** A request line, as in an access log. urllib3 puts the origin in front of it. */
const REQUEST_LINE = /(?:(https?:\/\/[^\s/]{1,300}) ")?\b([A-Z]{3,7}) (\S{0,300}\/api\/v1\S{0,8000}) HTTP\/\d/g;
/** A request line with its status. If its target is known, it is about that request, and is not another one. */
const ACCESS_LOG_LINE = /(?:https?:\/\/[^\s/]{1,300} )?"[A-Z]{3,7} (\S{1,8000}) HTTP\/[\d.]+" \d{3}/g;
/** A header line whose value is too short for SIGNATURE, such as "System.Byte[]". */
const SHORT_SIGNATURE = /(?<!\S)x-px-request-id: (\S{1,60})\r?$/gim;
/** A command or a call that sends a request. */
const COMMAND = String.raw`\b(?:curl|wget) -|\bInvoke-\w|(?:\bfetch|\.(?:get|post|put|patch|delete))\(`;
const SENDS = new RegExp(COMMAND);
const METHOD = /\b(?:GET|POST|PUT|PATCH|DELETE|curl)\b/;
/** Shows that a signature is used in another request, and is not only mentioned in a sentence. */
const USES_SIGNATURE = new RegExp(String.raw`https?:\\?/|api\\?/v1|${COMMAND}`);
/** `curl -v` repeats an HTTP/2 request's headers on lines such as "* [HTTP/2] [1] [:path: /…]". */
const CURL_INFO_LINE = /^.{0,80}?\* (?:\[HTTP\/\d\]|h2h3|h2) .*/gm;
/** How far from a signature its URL and its body are looked for. */
const NEARBY = 2000;
/** How far from a URL or a signature a sign of a request is looked for. */
const CLOSE_BY = 200;
const MOST_LISTED = 100;

const blanked = (text: string): string => ' '.repeat(text.length);

/** `calls` are all the calls of the paste, and `appearances` are those in this text. */
export function unreadIn(text: string, appearances: Appearance[], calls: Call[]): Call[] {
  if (!text.trim()) return [];
  const failures = appearances.filter((each, index) => isFailedApiCall(text, each, appearances[index + 1]));
  const targets = new Set(calls.map(({ url }) => withoutOrigin(url)));
  const rest = withoutWhatWasRead(text, appearances, failures)
    .replace(CURL_INFO_LINE, blanked)
    .replace(ACCESS_LOG_LINE, (line, target) => (targets.has(target) ? blanked(line) : line));
  const unread = [
    ...failures.map(({ error, spans }) => unreadCall(partsIn(text.slice(...(spans[0] ?? [])), 0), error?.message)),
    ...unreadSignatures(rest, calls),
  ];
  return [...unread, ...unreadUrls(rest, [...calls, ...unread])];
}

const around = (text: string, index: number, reach: number): string =>
  text.slice(Math.max(0, index - reach), index + reach);

/** The path and the query from /api/v1 on, since a mention may have a variable in place of the origin. */
const targetOf = (url: string): string => url.slice(url.indexOf('/api/v1')).replace(/[,.;:)\]]+$/, '');

/** Finds the requests that have no usable signature, by their URLs. */
function unreadUrls(rest: string, calls: Call[]): Call[] {
  // A mention may leave out the query.
  const known = new Set(calls.flatMap(({ url }) => [targetOf(url), targetOf(url).replace(/\?.*/, '')]));
  const unread: Call[] = [];
  const add = (call: Call): void => {
    unread.push(call);
    known.add(targetOf(call.url));
  };
  const isNew = (url: string): boolean => !known.has(targetOf(url)) && unread.length < MOST_LISTED;

  for (const { 1: header, index } of [...rest.matchAll(SHORT_SIGNATURE)].slice(0, MOST_LISTED)) {
    const parts = { ...partsIn(rest, index), header };
    if (parts.url && signaturesIn(`x-px-request-id: ${header}`).length === 0) add(unreadCall(parts));
  }
  for (const [, origin = '', method = '', url = ''] of rest.matchAll(REQUEST_LINE))
    if (isNew(url)) add({ ...unreadCall({ url: origin + url }), method });
  for (const { 0: url, index } of rest.matchAll(API_URL))
    if (/\/api\/v1\/\w/.test(url) && isNew(url) && isRequested(rest, index)) add(unreadCall({ url }));
  return unread;
}

/** Whether the URL at this position is in a command, code or a log, and not in a sentence. */
function isRequested(text: string, index: number): boolean {
  const before = text.slice(Math.max(0, index - CLOSE_BY), index);
  const isQuoted = /['"]$/.test(before);
  return (
    SENDS.test(before.slice(before.lastIndexOf('\n') + 1)) || (isQuoted && METHOD.test(around(text, index, CLOSE_BY)))
  );
}

/**
 * Whether a parse error is worth reporting.
 * Prose about curl is not, nor is a command whose -v output shows what it sent.
 */
function isFailedApiCall(
  text: string,
  { form, error, spans: [span] }: Appearance,
  next: Appearance | undefined,
): boolean {
  if (!error) return false;
  const own = text.slice(...(span ?? []));
  const { url, header } = partsIn(own, 0);
  if (form === 'wire') return Boolean(url ?? header);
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

function signaturesIn(text: string): { value: string; index: number; named: string | undefined }[] {
  return Array.from(text.matchAll(SIGNATURE), ({ 1: named, 2: bare, index }) => ({
    value: named ?? bare ?? '',
    index,
    named,
  })).filter(({ value, named }) => named || isEnvelope(value));
}

/** Many IDs and tokens are base64 too. */
const isEnvelope = (value: string): boolean => /^\d{13};|^\d{10};/.test(atob(value.slice(0, 20).replace(/[_-]/g, 'A')));

/** Either may be only the start of a signature, if a line was wrapped. */
function hasSignature({ signatures, misnamed }: Call, value: string): boolean {
  const start = value.replace(/[=%].*/, '');
  const isSame = (signature: string): boolean =>
    signature.replaceAll('\n', '').includes(start) || (signature.length >= 40 && start.startsWith(signature));
  return misnamed !== undefined || signatures.some(isSame);
}

const bodyTexts = new WeakMap<Call, string[]>();

function hasInBody(call: Call, value: string): boolean {
  const texts = bodyTexts.get(call) ?? call.interpretations.map(({ body }) => toByteString(body));
  bodyTexts.set(call, texts);
  return texts.every((text) => text.includes(value));
}

const explains = (call: Call, value: string): boolean => hasSignature(call, value) || hasInBody(call, value);

function unreadSignatures(rest: string, calls: Call[]): Call[] {
  const unread = new Map<string, Call>();
  const checked = new Set<string>();
  for (const { value, index, named } of signaturesIn(rest)) {
    const parts = { ...partsIn(rest, index), header: value };
    const isUsed =
      parts.url !== undefined || (named !== undefined && USES_SIGNATURE.test(around(rest, index, CLOSE_BY)));
    const isMention = !isUsed || isInResponseHead(rest, index);
    const key = `${value} ${parts.url} ${isMention}`;
    if (checked.has(key)) continue;
    checked.add(key);
    // A known signature is either only mentioned, or reused by another request.
    const isKnown = calls.some((call) => hasInBody(call, value) || (isMention && hasSignature(call, value)));
    if (!isKnown) unread.set(`${value} ${parts.url}`, unreadCall(parts, undefined, around(rest, index, NEARBY)));
    if (checked.size >= MOST_LISTED)
      return [...unread.values(), unreadCall({}, 'The rest of this paste has more signatures than could be listed.')];
  }
  return [...unread.values()];
}

/** Some servers echo the header. */
function isInResponseHead(text: string, index: number): boolean {
  return /HTTP\/[\d.]+ \d{3}.*\r?\n(?:(?:< )?[\w-]+: .*\r?\n)*(?:< )?x-$/i.test(
    text.slice(Math.max(0, index - NEARBY), index),
  );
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
