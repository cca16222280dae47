// Shows the verdict on one request.

import { DEMO_SECRET } from '../../pkg-template/check/demo.js';
import { envelopeOf, looksLikeSeconds, timestampIn } from '../../pkg-template/check/header.js';
import {
  expectedMessage,
  joined,
  judge,
  type Message,
  notesOn,
  signatureMatches,
  withLikelyLineEnds,
} from '../../pkg-template/check/judge.js';
import type { SentRequest } from '../../pkg-template/check/request.js';
import type { Bytes } from '../../pkg-template/check/text.js';
import { dateOf, element } from './dom.js';
import { firstDifference, madeVisible } from './visible.js';

export interface Shown {
  nodes: HTMLElement[];
  headline: string;
  isValid: boolean;
  /** Whether the signature is right, whatever its time. */
  matches: boolean;
  /** With the line ends that were checked. */
  body: Bytes;
}

const isMillis = (timestamp: string): boolean => /^\d{13}$/.test(timestamp);

export function verdictOn(secret: string, given: SentRequest, signed: string | undefined): Shown {
  const request = withLikelyLineEnds(secret, given);
  const verdict = judge(secret, request, { signed });
  const [header = ''] = request.signatures;
  // A header from a log is always old, and that is not what was wrong with it. None is from the future.
  const timestamp = timestampIn(header) ?? '';
  const mayBeOld = request.sentAt === undefined && !(isMillis(timestamp) && Number(timestamp) > Date.now());
  const age = verdict.causes.find(({ code }) => code === 'clock_skew' && mayBeOld);
  const mistakes = verdict.causes.filter((cause) => cause !== age);
  const [isValid, matches] = [mistakes.length === 0, signatureMatches(verdict)];

  const headline = isValid ? 'Valid' : request.problem ? 'Not checked' : 'Not valid';
  const detail = isValid
    ? ': this secret signed this request.'
    : matches
      ? ': the signature matches, but its time is off.'
      : '.';
  const isUnexplained = mistakes.some(({ code }) => code === 'unknown');
  const notes = [
    ...(isUnexplained && secret === DEMO_SECRET ? ['It was checked with the made-up secret. Enter yours above.'] : []),
    ...notesOn(request, verdict),
  ];
  const nodes = [
    element('p', isValid ? 'good' : 'bad', headline + detail),
    ...(isValid ? [] : [element('ul', '', ...mistakes.map(({ message }) => element('li', '', message)))]),
    ...notes.map((note) => element('p', 'notice', note)),
    ...(age ? [element('p', 'hint', `If it was sent just now, its time is a fault. ${age.message}`)] : []),
    ...(matches ? [] : comparison(expectedMessage(secret, request), signed)),
    ...contentsOf(header),
  ];
  return { nodes, headline, isValid, matches, body: request.body };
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
  if (envelope === undefined) return [];
  const date = looksLikeSeconds(timestamp)
    ? `${dateOf(Number(timestamp) * 1000)}, in seconds`
    : isMillis(timestamp)
      ? dateOf(Number(timestamp))
      : '';
  return [
    element('h3', '', 'The header, decoded ', element('span', '', date)),
    element('p', 'value', ...madeVisible(envelope)),
  ];
}
