// The evidence for a verdict: the message that should have been signed, and the header that was sent.

import {
  envelopeOf,
  expectedMessage,
  firstDifference,
  joined,
  looksLikeSeconds,
  type Message,
  type Report,
  timestampIn,
} from '../../../pkg-template/checker/index.js';
import { dateOf, element } from '../dom.js';
import { madeVisible } from '../visible.js';

const heading = (title: string, aside = ''): HTMLElement => element('h3', '', `${title} `, element('span', '', aside));

export function evidenceFor(secret: string, { request, signed }: Report): HTMLElement[] {
  const expected = expectedMessage(secret, request);
  const items = [
    ...(expected ? comparison(expected, signed) : []),
    ...request.signatures.slice(0, 1).flatMap(sentHeader),
  ];
  return items.length > 0 ? [element('h2', '', 'Evidence'), ...items] : [];
}

function part(kind: string, name: string, value: (Node | string)[]): HTMLElement {
  const content = element('dd', '', ...value);
  // A long body scrolls, so the keyboard must be able to reach it.
  if (kind === 'body') content.tabIndex = 0;
  return element('div', kind, element('dt', '', name), content);
}

function comparison(expected: Message, signed: string | undefined): HTMLElement[] {
  const { timestamp, partialUrl, body } = expected;
  const at = signed === undefined ? undefined : firstDifference(joined(expected), signed);
  const [urlStart, bodyStart] = [timestamp.length, timestamp.length + partialUrl.length];
  const within = (start: number, end: number): number | undefined =>
    at !== undefined && at >= start && at < end ? at - start : undefined;
  const parts = [
    part('timestamp', 'Timestamp', madeVisible(timestamp, within(0, urlStart))),
    part('url', 'URL after /api/v1', madeVisible(partialUrl, within(urlStart, bodyStart))),
    part('body', 'Body', madeVisible(body, within(bodyStart, Infinity))),
  ];
  const message = [heading('The message that must be signed'), element('dl', 'parts', ...parts)];
  if (signed === undefined || at === undefined) return message;
  return [
    ...message,
    heading('What your code signed', 'the first difference is marked'),
    element('p', 'value', ...madeVisible(signed, at)),
  ];
}

function sentHeader(header: string): HTMLElement[] {
  const envelope = envelopeOf(header);
  const sent = [heading('The header that your client sent'), element('p', 'value', ...madeVisible(header))];
  if (envelope === undefined) return sent;
  return [
    ...sent,
    heading('That header, decoded', dateIn(timestampIn(header) ?? '')),
    element('p', 'value', ...madeVisible(envelope)),
  ];
}

function dateIn(timestamp: string): string {
  if (looksLikeSeconds(timestamp)) return `${dateOf(Number(timestamp) * 1000)}, in seconds`;
  return /^\d{13}$/.test(timestamp) ? dateOf(Number(timestamp)) : '';
}
