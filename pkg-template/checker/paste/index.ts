// Parses the API calls in a paste, without running anything or opening any file that the paste names.
// find.ts locates each request and picks its parser, merge.ts joins duplicates, and unread.ts reports what was missed.

import { isApiCall } from '../../shared/signable.js';
import { savedText, toByteString, toUtf8 } from '../../shared/text.js';
import { whyUnread } from './advice.js';
import { type Call, PasteError, partsOf } from './call.js';
import { withEditDoubts } from './edits.js';
import { findRequests, hasRequest } from './find.js';
import { splitAtHarFiles, startsAsHar } from './har.js';
import { mergeAppearances } from './merge.js';
import { partsIn } from './search.js';
import { unreadIn } from './unread.js';

export { type Call, PasteError, partsOf };

export const LARGEST_PASTE = 32 * 1024 * 1024;
export const TOO_LARGE = 'This is over 32 MiB. Save or copy only the request that was refused.';

const BEHIND_GATEWAY =
  'This request has a signature, but no /api/v1 in its path, so there is no telling which part was signed. If a gateway changes the path, write the URL as the API gets it.';

const CR_ALONE = 'The lines of this text end with CR alone. Save it with LF or CRLF line ends.';

const hasCrAlone = (text: string): boolean => text.trim().includes('\r') && !text.trim().includes('\n');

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
  const text = typeof paste === 'string' ? paste : savedText(paste);
  const all = text === undefined ? readCapture(toByteString(paste as Uint8Array)) : readText(text);
  const calls = all.flatMap((call) => {
    if (isApiCall(call.url) || call.isUnread) return [call];
    // A variable may hold the /api/v1.
    const reason = call.problem ?? (call.url.includes('{{') ? call.whyIncomplete : undefined) ?? BEHIND_GATEWAY;
    return call.signatures.length > 0 ? [{ ...call, problem: reason }] : [];
  });
  if (calls.length === 0) throw new PasteError('No request here has /api/v1 in its path, or a signature.');
  const [first] = calls;
  if (first && calls.every(({ isUnread }) => isUnread)) {
    throw new PasteError(hasCrAlone(text ?? '') ? CR_ALONE : first.problem, partsOf(first));
  }
  return calls;
}

/**
 * Parses a paste that is not text.
 * A capture may have a binary body, but needs a length or chunks to show that it is intact.
 */
function readCapture(bytes: string): Call[] {
  const appearances = /\n(content-length|transfer-encoding):/i.test(bytes) ? findRequests(bytes) : [];
  const calls = mergeAppearances(appearances);
  if (calls.length === 0) throw new PasteError('This is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  return [...calls, ...unreadIn(bytes, appearances, calls)];
}

function readText(text: string): Call[] {
  const sections = splitAtHarFiles(text).map((piece) => {
    if (typeof piece !== 'string') return { bytes: '', appearances: [], calls: piece };
    const bytes = toByteString(toUtf8(piece));
    const appearances = findRequests(bytes);
    return { bytes, appearances, calls: mergeAppearances(appearances).map(withEditDoubts) };
  });
  const read = sections.flatMap(({ calls }) => calls);
  const all = sections.flatMap(({ bytes, appearances, calls }) => [...calls, ...unreadIn(bytes, appearances, read)]);
  if (all.length > 0 || sections.length > 1) return all;

  const { bytes = '', appearances = [] } = sections[0] ?? {};
  const found = partsIn(bytes, 0);
  throw new PasteError(appearances.findLast(({ error }) => error)?.error?.message ?? whyUnread(text, found), found);
}
