// The body of the request to sign.

import { byId, field, showError } from '../dom.js';
import { type Content, Source } from '../source.js';

const LINE_ENDS: Record<string, string> = { LF: '\n', CRLF: '\r\n' };

export const body = new Source({
  id: 'body',
  pickerId: 'file',
  largest: 16 * 1024 * 1024,
  tooLarge: 'This is over 16 MiB. The command px-hmac sign takes any size.',
});

const lineEnds = field('line-ends');

/** Undefined if a file cannot be read. */
export function readBody(method: string): Content | undefined {
  // For GET the body is hidden but kept, in case the user switches back to another method.
  const hasBody = method !== 'GET';
  byId('body-fields').hidden = !hasBody;
  byId('no-body').hidden = hasBody;
  lineEnds.disabled = !body.isText;
  lineEnds.value = Object.keys(LINE_ENDS).find((name) => LINE_ENDS[name] === body.text.lineEnd) ?? 'Mixed';
  showError('body', body.problem);
  return hasBody ? body.content : { bytes: new Uint8Array() };
}

export function watchBody(): void {
  lineEnds.addEventListener('input', () => body.text.useLineEnd(LINE_ENDS[lineEnds.value] ?? '\n'));
}
