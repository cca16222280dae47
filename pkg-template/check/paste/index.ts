// Reads the API calls out of a paste. It runs nothing, and opens no file that the text names.

import { isApiCall } from '../../sign.js';
import { savedText, toByteString, utf8 } from '../text.js';
import { type Call, PasteError } from './call.js';
import { readCommands, STARTS_CURL } from './commands.js';
import { readHar } from './har.js';
import { REQUEST_LINE, readHttp } from './http.js';

export { type Call, PasteError };

export const LARGEST_PASTE = 32 * 1024 * 1024;
export const TOO_LARGE = 'This is over 32 MiB. Save or copy only the request that was refused.';

/** Whether this is a whole request, and not a URL or a header. */
export function isRequest(text: string): boolean {
  return readerOf(text) !== undefined;
}

/** Less the fence that a chat or a ticket puts around code. */
function unwrapped(text: string): string {
  const whole = text.trimStart();
  const fence = /^```\w*\r?\n/.exec(whole)?.[0];
  return fence && whole.trimEnd().endsWith('\n```') ? whole.trimEnd().slice(fence.length, -3).trimStart() : whole;
}

function readerOf(text: string): ((text: string) => Call[]) | undefined {
  const start = unwrapped(text).slice(0, 65_536);
  if (start.startsWith('{') && /"(log|request)"\s*:/.test(start)) return readHar;
  if (REQUEST_LINE.test(start)) return (whole) => [readHttp(toByteString(utf8(whole)))];
  return STARTS_CURL.test(start) ? readCommands : undefined;
}

/** @throws {PasteError} unless it holds at least one API call that can be checked */
export function readPaste(paste: string | Uint8Array): Call[] {
  if (paste.length > LARGEST_PASTE) throw new PasteError(TOO_LARGE);
  const calls = readCalls(paste).filter(({ url }) => isApiCall(url));
  if (calls.length === 0) throw new PasteError('No request here has /api/v1 in its path, so none needs a signature.');
  if (calls.every(({ problem }) => problem)) throw new PasteError(calls[0]?.problem);
  return calls.map((call) => ({ ...call, notes: [...(call.notes ?? []), ...variableNote(call)] }));
}

function readCalls(paste: string | Uint8Array): Call[] {
  const text = typeof paste === 'string' ? paste : savedText(paste);
  if (text === undefined) {
    // A capture may have any bytes in its body. Its length shows that no editor has changed them.
    const bytes = toByteString(paste as Uint8Array);
    if (REQUEST_LINE.test(bytes) && /\n(content-length|transfer-encoding):/i.test(bytes)) return [readHttp(bytes)];
    throw new PasteError('This is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  }
  const read = readerOf(text);
  if (read) return read(unwrapped(text));
  const what = text.trim() ? 'This is not a curl command, a raw HTTP request or a HAR file' : 'This is empty';
  throw new PasteError(`${what}. In a browser's Network panel, choose Copy as cURL (bash).`);
}

function variableNote({ url, body, signatures }: Call): string[] {
  const hasVariable = /\{\{[\w$.-]+\}\}/.test(`${url} ${signatures} ${new TextDecoder().decode(body)}`);
  if (!hasVariable) return [];
  return [
    "This has a {{variable}}, which was checked as that very text. Postman's code snippet is made before scripts run: copy the request from its Console instead.",
  ];
}
