// Reads the API calls out of a paste. It runs nothing, and opens no file that the text names.

import { isApiCall } from '../../sign.js';
import { savedText, toByteString, toUtf8 } from '../text.js';
import { adviceFor } from './advice.js';
import { type Call, PasteError } from './call.js';
import { withEditsInMind } from './edits.js';
import { findCalls, hasRequest } from './find.js';
import { readHar } from './har.js';
import { jsonEnd } from './lines.js';

export { type Call, PasteError };

export const LARGEST_PASTE = 32 * 1024 * 1024;
export const TOO_LARGE = 'This is over 32 MiB. Save or copy only the request that was refused.';

const BEHIND_GATEWAY =
  'This request has a signature, but no /api/v1 in its path, so there is no telling which part was signed. If a gateway changes the path, write the URL as the API gets it.';

/** Whether this is a whole request, and not a URL or a header. */
export function isRequest(text: string): boolean {
  const start = text.slice(0, 65_536);
  return harIn(start) !== undefined || hasRequest(toByteString(toUtf8(start)));
}

/** A HAR file, or one of its entries. */
function harIn(text: string): string | undefined {
  const start = text.slice(0, 65_536);
  if (/^\s*\{/.test(start) && /"(log|request)"\s*:/.test(start) && !/"_postman_id"|getpostman\.com\/json/.test(start))
    return text.trimStart();
  const at = start.search(/^\{\s*"(log"\s*:\s*\{|startedDateTime")/m);
  return at < 0 ? undefined : text.slice(at);
}

/** @throws {PasteError} unless it holds at least one API call */
export function readPaste(paste: string | Uint8Array): Call[] {
  if (paste.length > LARGEST_PASTE) throw new PasteError(TOO_LARGE);
  const calls = readCalls(paste).flatMap((call) => {
    if (isApiCall(call.url)) return [call];
    // A variable may hold the /api/v1.
    return call.signatures.length > 0
      ? [
          {
            ...call,
            problem: call.problem ?? (call.url.includes('{{') ? call.unseen : BEHIND_GATEWAY) ?? BEHIND_GATEWAY,
          },
        ]
      : [];
  });
  if (calls.length === 0) throw new PasteError('No request here has /api/v1 in its path, or a signature.');
  return calls;
}

function readCalls(paste: string | Uint8Array): Call[] {
  const text = typeof paste === 'string' ? paste : savedText(paste);
  if (text === undefined) {
    // A capture may have any bytes in its body. Its length shows that no editor has changed them.
    const bytes = toByteString(paste as Uint8Array);
    const calls = /\n(content-length|transfer-encoding):/i.test(bytes) ? findCalls(bytes) : [];
    if (calls.length > 0) return calls;
    throw new PasteError('This is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  }
  const har = harIn(text);
  if (har !== undefined) return readHar(har.slice(0, jsonEnd(har)));
  const calls = findCalls(toByteString(toUtf8(text)));
  if (calls.length === 0) throw new PasteError(adviceFor(text));
  return calls.map(withEditsInMind);
}
