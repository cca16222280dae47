// Finds the requests and signatures that the parsers missed, so that nothing in a paste is dropped silently.
// Each becomes a call that is listed as not checked. Strings hold one byte per character.

import { API_PREFIX } from '../../shared/api-call.js';
import { toByteString } from '../../shared/text.js';
import { withoutOrigin } from '../url.js';
import { type Call, lostBody } from './call.js';
import type { Appearance } from './find.js';
import {
  API_URL,
  isRequested,
  isUsedInRequest,
  NEARBY,
  type Parts,
  partsIn,
  RESPONSE,
  signaturesIn,
  whyUnread,
  withoutFinalPunctuation,
} from './search.js';

/** A request line, as in an access log. urllib3 puts the origin in front of it. */
const REQUEST_LINE = /(?:(https?:\/\/[^\s/]{1,300}) ")?\b([A-Z]{3,7}) (\S{0,300}\/api\/v1\S{0,8000}) HTTP\/\d/g;
/** A request line with its status. If a parsed request has the same target, the line only records that request. */
const ACCESS_LOG_LINE = /(?:https?:\/\/[^\s/]{1,300} )?"[A-Z]{3,7} (\S{1,8000}) HTTP\/[\d.]+" \d{3}/g;
/** A header line whose value is too short for a signature, such as "System.Byte[]", but is not a <placeholder>. */
const SHORT_SIGNATURE = /(?<!\S)x-px-request-id: ([^\s<({]{1,60})\r?$/gim;
/** `curl -v` repeats an HTTP/2 request's headers on lines such as "* [HTTP/2] [1] [:path: /…]". */
const CURL_INFO_LINE = /^.{0,80}?\* (?:\[HTTP\/\d\]|h2h3|h2) .*/gm;
const MOST_LISTED = 100;
const TOO_MANY = 'The rest of this paste has more signatures than could be listed.';

const blanked = (text: string): string => text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));

/** What the whole paste has shown so far. It is built once, because a paste may have thousands of sections. */
interface Known {
  calls: Call[];
  signatures: Set<string>;
  /** A mention may leave out the query, so each target is also here without it. */
  targets: Set<string>;
  /** Each signature that took a search of all calls. */
  searched: Set<string>;
}

/** `calls` are all the calls of the paste. The returned function takes one section's text, and the requests found in it. */
export function unreadFinder(calls: Call[]): (text: string, appearances: Appearance[]) => Call[] {
  const signatures = new Set(calls.flatMap((call) => call.signatures));
  const known: Known = { calls, signatures, targets: new Set(calls.flatMap(targetsOf)), searched: new Set() };
  const logged = new Set(calls.map(({ url }) => withoutOrigin(url)));
  return (text, appearances) => {
    const failures = new Set(appearances.filter((each, index) => isFailedApiCall(text, each, appearances[index + 1])));
    const rest = withoutWhatWasRead(text, appearances, failures)
      .replace(CURL_INFO_LINE, blanked)
      .replace(ACCESS_LOG_LINE, (line, target) => (logged.has(target) ? blanked(line) : line));
    // A response may echo the signature, and link to other URLs of the API.
    const outsideResponses = rest.replace(RESPONSE, blanked);
    const unread = [
      ...Array.from(failures, ({ error, spans }) =>
        unreadCall(partsIn(text.slice(...(spans[0] ?? [])), 0), error?.message),
      ),
      ...unreadSignatures(rest, outsideResponses, known),
    ];
    for (const target of unread.flatMap(targetsOf)) known.targets.add(target);
    return [...unread, ...unreadUrls(outsideResponses, known.targets)];
  };
}

/** The path and the query from /api/v1 on, since a mention may have a variable in place of the origin. */
const targetOf = (url: string): string => withoutFinalPunctuation(url.slice(url.indexOf(API_PREFIX)));
const targetsOf = ({ url }: Call): string[] => [targetOf(url), targetOf(url).replace(/\?.*/, '')];

/** Finds the requests that have no usable signature, by their URLs. */
function unreadUrls(rest: string, known: Set<string>): Call[] {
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

/**
 * Whether a parse error is worth reporting.
 * Prose about curl is not, nor is a command whose -v output shows what it sent.
 */
function isFailedApiCall(text: string, { form, error, spans: [span] }: Appearance, next?: Appearance): boolean {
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
 * If the request's text has a signature that is not that request's own, only the URLs are replaced, so that the later
 * search still finds that signature.
 */
function withoutWhatWasRead(text: string, appearances: Appearance[], failures: Set<Appearance>): string {
  const spans = appearances
    .filter((appearance) => !appearance.error || failures.has(appearance))
    .flatMap((appearance) => appearance.spans.map((span) => ({ span, appearance })))
    .sort((one, other) => one.span[0] - other.span[0]);
  const pieces: string[] = [];
  let from = 0;
  for (const { span, appearance } of spans) {
    const [start, end] = [Math.max(from, span[0]), Math.max(from, span[1])];
    const own = text.slice(start, end);
    // A failed request is listed with its first signature.
    const listed = appearance.error && partsIn(own, 0).header;
    const isExplained = signaturesIn(own).every(({ value }) => value === listed || explains(appearance.calls, value));
    pieces.push(
      text.slice(from, start),
      isExplained ? blanked(own) : own.replace(API_URL, blanked).replace(listed || /$/, blanked),
    );
    from = end;
  }
  return [...pieces, text.slice(from)].join('');
}

/** Compares prefixes, because a wrapped line may have cut either signature short. */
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

const explains = (calls: Call[], value: string): boolean =>
  calls.some((call) => hasSignature(call, value) || hasInBody(call, value));

function unreadSignatures(rest: string, outsideResponses: string, { calls, signatures, searched }: Known): Call[] {
  const unread = new Map<string, Call>();
  for (const found of signaturesIn(rest)) {
    const { value, index } = found;
    const parts = { ...partsIn(rest, index), header: value };
    const isInResponse = outsideResponses[index] === ' ';
    // A server may echo the signature in its response. But what looks like a JSON response may be the next request's
    // log line. So a signature there counts as an echo only if it is on a header line, or has no URL near it.
    const isHeaderLine = /\n(< )?x-$/i.test(rest.slice(Math.max(0, index - 5), index));
    const isEcho = isInResponse && (isHeaderLine || parts.url === undefined);
    const isMention = isEcho || !isUsedInRequest(rest, found, parts);
    const key = `${value} ${parts.url} ${isMention}`;
    if (searched.has(key) || (isMention && signatures.has(value))) continue;
    if (searched.size >= MOST_LISTED) return [...unread.values(), unreadCall({}, TOO_MANY)];
    searched.add(key);
    // A known signature is either only mentioned, or reused by another request.
    const isKnown = calls.some((call) => hasInBody(call, value) || (isMention && hasSignature(call, value)));
    if (!isKnown) unread.set(`${value} ${parts.url}`, unreadCall(parts));
  }
  return [...unread.values()];
}

export function unreadCall(parts: Parts, reason?: string): Call {
  const problem = reason || whyUnread(parts);
  const { url = '', header } = parts;
  return { ...lostBody(problem), method: '', url, signatures: header ? [header] : [], problem, isUnread: true };
}
