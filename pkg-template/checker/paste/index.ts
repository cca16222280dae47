// Parses the API calls in a paste, without running anything or opening any file that the paste names.
// find.ts locates each request and picks its parser, merge.ts joins duplicates, and unread.ts reports what was missed.
// sources.ts then marks what copying may have changed.

import { isApiCall } from '../../shared/api-call.js';
import { savedText, toByteString, toUtf8 } from '../../shared/text.js';
import { type Call, notFound, PasteError, partsOf } from './call.js';
import { findRequests, hasRequest } from './find.js';
import { splitAtHarFiles, startsAsHar, withBlockedCalls } from './har.js';
import { mergeAppearances } from './merge.js';
import { isAcceptance, isRefusal, statusesIn } from './response.js';
import { partsIn, whyUnread } from './search.js';
import { withLosses } from './sources.js';
import { unreadFinder } from './unread.js';

export const LARGEST_PASTE = 32 * 1024 * 1024;
export const TOO_LARGE = 'This is over 32 MiB. Save or copy only the request that was refused.';

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes start with ESC.
const COLOUR_CODE = /\x1b\[[\d;]*[mK]/g;
/** If no such line is coloured, a colour code is part of a body. */
const COLOURED_REQUEST = new RegExp(`^(?=.*${COLOUR_CODE.source}).*(HTTP|px-request-id|curl)`, 'im');

const BEHIND_GATEWAY =
  'This request has a signature, but no /api/v1 in its path, so there is no telling which part was signed. If a gateway changes the path, write the URL as the API gets it.';

const REFUSED_ELSEWHERE =
  'This request was refused, but it has no signature and no /api/v1 in its path, so it may be a call to another service.';

/** Whether the text contains a request, rather than only a URL or a header. */
export function isRequest(text: string): boolean {
  const start = text.slice(0, 65_536);
  return startsAsHar(start) || hasRequest(toByteString(toUtf8(start)));
}

/**
 * Every request and every signature in the paste becomes a call. A call that cannot be parsed has a `problem`.
 * @throws {PasteError} unless it holds at least one API call
 */
export function readPaste(paste: string | Uint8Array): Call[] {
  if (paste.length > LARGEST_PASTE) throw new PasteError(TOO_LARGE);
  const calls = withBlockedCalls(readPieces(piecesOf(paste))).flatMap((call) => {
    if (isApiCall(call.url) || call.isUnread) return [call];
    // A variable may hold the /api/v1.
    const reason = call.problem ?? (call.url.includes('{{') ? call.whyIncomplete : undefined) ?? BEHIND_GATEWAY;
    if (call.signatures.length > 0) return [{ ...call, problem: reason }];
    return isRefusal(call.status) ? [{ ...call, problem: REFUSED_ELSEWHERE }] : [];
  });
  if (calls.length === 0) throw new PasteError('No request here has /api/v1 in its path, or a signature.');
  const [first] = calls;
  if (first && calls.every(({ isUnread }) => isUnread)) throw new PasteError(first.problem, partsOf(first));
  return calls;
}

/** The calls of each HAR file, and the bytes between those files. */
function piecesOf(paste: string | Uint8Array): (string | Call[])[] {
  const text = typeof paste === 'string' ? paste : savedText(paste);
  if (text !== undefined) {
    const pieces = splitAtHarFiles(COLOURED_REQUEST.test(text) ? text.replace(COLOUR_CODE, '') : text);
    return pieces.map((piece) => (typeof piece === 'string' ? toByteString(toUtf8(piece)) : piece));
  }
  // A capture may have a binary body, but needs a length or chunks to show that it is intact.
  const bytes = toByteString(paste as Uint8Array);
  if (/\n(content-length|transfer-encoding):/i.test(bytes)) return [bytes];
  throw new PasteError(notFound('UTF-8 or UTF-16 text'));
}

function readPieces(pieces: (string | Call[])[]): Call[] {
  const sections = pieces.map((piece) => {
    if (typeof piece !== 'string') return { bytes: '', appearances: [], calls: piece };
    const appearances = findRequests(piece);
    return { bytes: piece, appearances, calls: mergeAppearances(appearances) };
  });
  const unreadIn = unreadFinder(sections.flatMap(({ calls }) => calls));
  const all = sections.flatMap(({ bytes, appearances, calls }) =>
    inContext([...calls, ...unreadIn(bytes, appearances)], bytes).map(withLosses),
  );
  if (all.length > 0 || sections.length > 1) return all;

  const { bytes = '', appearances = [] } = sections[0] ?? {};
  const found = partsIn(bytes, 0);
  throw new PasteError(appearances.findLast(({ error }) => error)?.error?.message ?? whyUnread(found), found);
}

/** Adds what the text as a whole says about each of its calls. */
function inContext(calls: Call[], text: string): Call[] {
  const mentionsRefusal = /\b(40[13]|unauthori[sz]ed|forbidden)\b/i.test(text);
  const logged = calls.filter(({ form }) => form === 'wire');
  const statuses = logged.length > 1 ? statusesIn(text) : [];
  // Threads that share a log separate a request from its body or its response.
  const isInterleaved =
    logged.length > 1 &&
    (calls.some(({ interpretations }) => interpretations[0].isBodyLost) ||
      (statuses.length > 0 && logged.slice(0, -1).some(({ status }) => status === undefined)));
  // In such a log, responses cannot be matched to requests. So a status is used only if every request was accepted.
  const sharedStatus = statuses.length >= calls.length && statuses.every(isAcceptance) ? statuses[0] : undefined;
  return calls.map((call) => {
    const own =
      isInterleaved && call.form === 'wire'
        ? { ...call, isInterleaved, status: sharedStatus, sentAt: call.sentAt && { ...call.sentAt, isCertain: false } }
        : call;
    return { ...own, mayBeRefused: own.status === undefined && mentionsRefusal };
  });
}
