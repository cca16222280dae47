// A header that is pasted alone belongs to the request in the view that signs.

import { envelopeOf, headerValue } from '../../../pkg-template/check/header.js';
import { judge, signatureMatches } from '../../../pkg-template/check/judge.js';
import { type Call, isRequest, PasteError } from '../../../pkg-template/check/paste/index.js';
import { type Bytes, exactText, savedText } from '../../../pkg-template/check/text.js';
import { field } from '../dom.js';
import { EXAMPLES } from '../examples.js';
import { body } from '../sign/body.js';
import { hasExampleUrl, readRequest } from '../sign/form.js';

const LONGEST_HEADER = 1000;

export function loneHeaderIn(bytes: Bytes): string | undefined {
  const text = bytes.length > LONGEST_HEADER ? undefined : savedText(bytes);
  const header = !text || isRequest(text) ? '' : headerValue(text);
  return /^\d/.test(envelopeOf(header) ?? '') ? header : undefined;
}

/** @throws {PasteError} if the reader has not entered its request */
export function callWith(header: string): Call {
  const alone = new PasteError(
    'This is a header alone. Paste the whole request, or enter its URL and body under Sign.',
  );
  const request = readRequest();
  if (!request) throw alone;
  const { method, url, contentType, isSentAsTyped } = request;
  const hasLines = body.isText && request.body.bytes.includes(0x0a);
  const notes = [
    'A header alone is checked against the URL and the body under Sign.',
    isSentAsTyped ? '' : 'Most clients would not send the URL as it is typed. Check the form that is sent.',
    hasLines
      ? `The body was checked with ${field('line-ends').value} line ends. Copying can change those, so set Line ends to what was sent.`
      : '',
  ].filter(Boolean);
  const call = { method, url, contentType, body: request.body.bytes, signatures: [header], notes };
  const hasLeftovers = hasExampleUrl() || exactText(call.body) === EXAMPLES.post.body;
  if (hasLeftovers && !signatureMatches(judge(request.secret, call))) throw alone;
  return { ...call, readings: [{ body: call.body }] };
}
