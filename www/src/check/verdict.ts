// Shows the verdict on one request.

import { envelopeOf, looksLikeSeconds, timestampIn } from '../../../pkg-template/check/header.js';
import { expectedMessage, joined, type Message } from '../../../pkg-template/check/judge.js';
import { headline, type Report } from '../../../pkg-template/check/report.js';
import { capitalised, dateOf, element, list, notice } from '../dom.js';
import { firstDifference, madeVisible } from '../visible.js';

export const headlineOf = (tag: string, report: Report): HTMLElement =>
  element(tag, report.valid ? 'good' : 'bad', capitalised(headline(report)));

/** What follows the headline: the causes, and then the request's own message and header. */
export function detailsOf(
  secret: string,
  { causes, notes, request }: Report,
  signed: string | undefined,
): HTMLElement[] {
  return [
    ...(causes.length > 0 ? [list(causes.map(({ message }) => message))] : []),
    ...notes.map(notice),
    ...comparison(expectedMessage(secret, request), signed),
    ...request.signatures.slice(0, 1).flatMap(contentsOf),
  ];
}

function part(kind: string, name: string, ...value: (Node | string)[]): HTMLElement {
  return element('div', kind, element('dt', '', name), element('dd', '', ...value));
}

function comparison(expected: Message | undefined, signed: string | undefined): HTMLElement[] {
  if (!expected) return [];
  const { timestamp, partialUrl, body } = expected;
  const at = signed === undefined ? undefined : firstDifference(joined(expected), signed);
  const [urlStart, bodyStart] = [timestamp.length, timestamp.length + partialUrl.length];
  const within = (start: number, end: number): number | undefined =>
    at !== undefined && at >= start && at < end ? at - start : undefined;
  const parts = [
    part('timestamp', 'Timestamp', ...madeVisible(timestamp, within(0, urlStart))),
    part('url', 'URL after /api/v1', ...madeVisible(partialUrl, within(urlStart, bodyStart))),
    part('body', 'Body', ...madeVisible(body, within(bodyStart, Infinity))),
  ];
  const theirs =
    signed === undefined || at === undefined
      ? []
      : [
          element('h3', '', 'What your code signed ', element('span', '', 'The first difference is marked.')),
          element('p', 'value', ...madeVisible(signed, at)),
        ];
  return [
    element('h3', '', 'The message to sign ', element('span', '', 'Its parts are joined with nothing between them.')),
    element('dl', 'parts', ...parts),
    ...theirs,
  ];
}

function contentsOf(header: string): HTMLElement[] {
  const [envelope, timestamp = ''] = [envelopeOf(header), timestampIn(header)];
  const sent = [element('h3', '', 'Its header'), element('p', 'value', ...madeVisible(header))];
  if (envelope === undefined) return sent;
  const date = looksLikeSeconds(timestamp)
    ? `${dateOf(Number(timestamp) * 1000)}, in seconds`
    : /^\d{13}$/.test(timestamp)
      ? dateOf(Number(timestamp))
      : '';
  return [
    ...sent,
    element('h3', '', 'The header, decoded ', element('span', '', date)),
    element('p', 'value', ...madeVisible(envelope)),
  ];
}
