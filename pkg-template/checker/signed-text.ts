// Handles the message that the user's code signed, as copied from a log or a debugger.

import { API_PREFIX } from '../shared/api-call.js';
import { type Bytes, fromByteString, savedText, toByteString, toUtf8 } from '../shared/text.js';
import { timestampIn } from './header.js';
import { hasCause, isSignedAsItIs, judge } from './judge.js';
import { fromBackslashes } from './paste/wire.js';
import type { SentRequest } from './request.js';

export type SignedText = string | Uint8Array;

export const SIGNED_WITH_NONE =
  'The signed text does not contain the timestamp of any of these requests, so it belongs to another request.';

const bytesOf = (signed: SignedText): string => toByteString(typeof signed === 'string' ? toUtf8(signed) : signed);

/** The text as one character for each byte of UTF-8, even if it comes from a file in UTF-16. */
const savedBytesOf = (signed: SignedText): string =>
  bytesOf((typeof signed !== 'string' && savedText(signed)) || signed);

/** The requests that the text may belong to. Among several, the timestamp decides. */
export function signedWith<Request extends Pick<SentRequest, 'signatures'>>(
  signed: SignedText,
  requests: Request[],
): Request[] {
  if (requests.length === 1) return requests;
  const text = savedBytesOf(signed);
  return requests.filter(({ signatures: [header = ''] }) => {
    const timestamp = timestampIn(header);
    return timestamp !== undefined && text.includes(timestamp);
  });
}

/** The form of the given text that reproduces the header. If no form does, it returns the text as it was given. */
export function provenText(
  secret: string,
  request: SentRequest,
  signed: SignedText,
): { text: Bytes; isProven: boolean } {
  const { signatures } = request;
  const timestamp = timestampIn(signatures[0] ?? '') ?? '';
  const forms = formsOf(signed, timestamp);
  // The core hashes the timestamp, the URL and the body in a row, so the URL may stand in the body.
  const givesHeader = (form: string): boolean => {
    const body = fromByteString(form.slice(timestamp.length));
    return form.startsWith(timestamp) && isSignedAsItIs(secret, { method: '', url: API_PREFIX, body, signatures });
  };
  // The slower search also allows for a second mistake, such as a line end after the secret.
  const givesHeaderWithMistake = (form: string): boolean =>
    hasCause(judge(secret, request, { signed: fromByteString(form) }), 'message_differs');
  const proven = forms.find(givesHeader) ?? forms.find(givesHeaderWithMistake);
  return { text: fromByteString(proven ?? bytesOf(signed)), isProven: proven !== undefined };
}

/** The text as given, and then without a final line end, a label, quotes or escapes. Each is tried with LF and CRLF. */
function formsOf(signed: SignedText, timestamp: string): string[] {
  const line = savedBytesOf(signed).replace(/\r?\n$/, '');
  const start = Math.max(0, line.indexOf(timestamp));
  const [quote = ''] = /["'`]/.exec(line.charAt(start - 1)) ?? [];
  const unlabelled = line.slice(start);
  const [escaped = ''] = new RegExp(String.raw`^[^\\${quote}]*(?:\\.[^\\${quote}]*)*`, 's').exec(unlabelled) ?? [];
  const texts = [
    line,
    unlabelled,
    fromBackslashes(escaped),
    ...(quote ? [unlabelled.slice(0, unlabelled.lastIndexOf(quote))] : []),
  ];
  const withLineEnds = (end: string): string[] => texts.map((text) => text.replace(/\r?\n/g, end));
  return [...new Set([bytesOf(signed), ...texts, ...withLineEnds('\n'), ...withLineEnds('\r\n')])];
}
