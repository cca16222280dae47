// Handles the message that the user's code signed, as copied from a log or a debugger.

import { savedText } from '../shared/text.js';
import { timestampIn } from './header.js';
import type { SentRequest } from './request.js';

export type SignedText = string | Uint8Array;

export const SIGNED_WITH_NONE =
  'The signed text does not contain the timestamp of any of these requests, so it belongs to another request.';

export const asText = (signed: SignedText): string =>
  typeof signed === 'string' ? signed : (savedText(signed) ?? new TextDecoder().decode(signed));

/** The requests that the text may belong to. Among several, the timestamp decides. */
export function signedWith<Request extends Pick<SentRequest, 'signatures'>>(
  signed: SignedText,
  requests: Request[],
): Request[] {
  if (requests.length === 1) return requests;
  const text = asText(signed);
  return requests.filter(({ signatures: [header = ''] }) => {
    const timestamp = timestampIn(header);
    return timestamp !== undefined && text.includes(timestamp);
  });
}

/** The text as it was given, and then without each thing that copying adds: a line end, a label and quotes. */
export function formsOf(signed: SignedText, header: string): SignedText[] {
  const line = asText(signed).replace(/\r?\n$/, '');
  const start = Math.max(0, line.indexOf(timestampIn(header) ?? ''));
  const [quote, unlabelled] = [line.charAt(start - 1), line.slice(start)];
  const quoted = /["'`]/.test(quote) ? unlabelled.replace(/[,;]?\s{0,80}$/, '') : '';
  const inner = quoted.endsWith(quote) && quoted ? [quoted.slice(0, -1)] : [];
  const forms = new Set([line, unlabelled, ...inner, ...inner.map(unescaped)]);
  if (typeof signed === 'string') forms.delete(signed);
  return [signed, ...forms];
}

/** A debugger shows a string with escapes. */
function unescaped(text: string): string {
  try {
    return JSON.parse(`"${text}"`);
  } catch {
    return text;
  }
}
