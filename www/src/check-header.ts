// Checks a header that was pasted alone, against the request in the fields.

import { body } from './body.js';
import { element, field, hint } from './dom.js';
import { EXAMPLES } from './examples.js';
import type { SignedRequest } from './form.js';
import { verdictOn } from './verdict.js';

export function checkHeader(header: string, request: SignedRequest | undefined, signed: string): HTMLElement[] {
  const against = 'A header alone is checked against the fields under Sign a request.';
  if (!request) return [hint(`${against} Complete those.`)];

  const typedBody = body.isText && request.body.bytes.length > 0 ? body.text.value : '';
  const notes = [
    request.isSentAsTyped ? '' : 'Most clients would not send the URL as it is typed. Check the form that is sent.',
    typedBody.includes('\n')
      ? `The body was checked with ${field('line-ends').value} line ends. Copying can change those, so set Line ends to what was sent.`
      : '',
  ].filter(Boolean);
  const sent = { url: request.url, body: request.body.bytes, signatures: [header], notes };
  const { nodes, matches } = verdictOn(request.secret, sent, signed || undefined);

  const leftovers = [
    Object.values(EXAMPLES).some(({ url }) => url === request.url) ? 'URL' : '',
    typedBody === EXAMPLES.post.body ? 'body' : '',
  ].filter(Boolean);
  const warning = `They still have the example's ${leftovers.join(' and ')}. Enter yours, or paste the whole request.`;
  return [hint(against), ...(matches || leftovers.length === 0 ? [] : [element('p', 'notice', warning)]), ...nodes];
}
