// The verdict on one request, and what to do about it.

import {
  expectedMessage,
  joined,
  type Outcome,
  outcomeOf,
  type Report,
  type Verdict,
} from '../../../pkg-template/checker/index.js';
import { banner } from '../banner.js';
import { element, hint, list, notice } from '../dom.js';
import { firstDifference, madeVisible, tokenAt } from '../visible.js';

export const TITLES: Record<Outcome, string> = {
  valid: 'Valid',
  invalid: 'Not valid',
  stale: 'Right signature, wrong time',
  unchecked: 'Not checked',
};

export const HOW_TO_GIVE = {
  parts: 'Complete the three fields under “Give the parts separately”, and press “Check these parts”.',
  signed: 'Paste that text under “Compare with what your code signed”.',
  time: 'To check the time too, fill in “Say when it was sent”, or paste the response below the request.',
};

const SIGN_WHAT_YOU_SEND = 'Build the URL and the body once, then sign and send those same bytes.';

const IF_STILL_REFUSED = [
  'Check that the API key in the URL is the one that this secret belongs to, in the same environment.',
  'Check that no proxy, gateway or redirect changes the URL or the body on the way.',
  "Compare the client's clock with the Date header of the response.",
];

export const bannerFor = (verdict: Verdict, detail: string): HTMLElement =>
  banner(outcomeOf(verdict), TITLES[outcomeOf(verdict)], detail);

export function fixesFor(verdict: Verdict, ...difference: HTMLElement[]): HTMLElement[] {
  if (verdict.valid) return [];
  const title = outcomeOf(verdict) === 'invalid' ? 'How to fix it' : 'Why';
  // `difference` already shows where the texts differ, so this message's byte offsets are not needed.
  const isShown = (code: string): boolean => code === 'message_differs' && difference.length > 0;
  const causes = list(verdict.causes.map(({ code, message }) => (isShown(code) ? SIGN_WHAT_YOU_SEND : message)));
  causes.className = 'causes';
  return [element('h2', '', title), ...difference, causes];
}

export function adviceFor(secret: string, report: Report): HTMLElement[] {
  const { valid, wants, notes } = report;
  return [
    ...fixesFor(report, ...differenceIn(secret, report)),
    ...(wants ? [hint(HOW_TO_GIVE[wants])] : []),
    ...notes.map(notice),
    ...(valid ? [element('h2', '', 'If the server still refuses it'), list(IF_STILL_REFUSED)] : []),
  ];
}

/** "You signed 4.5, but you sent 4.50." */
function differenceIn(secret: string, { request, signed }: Report): HTMLElement[] {
  const expected = expectedMessage(secret, request);
  if (!expected || signed === undefined) return [];
  const sent = joined(expected);
  const at = firstDifference(sent, signed);
  if (at === undefined) return [];
  // If the difference is just after a word, such as a space, show that character too.
  const isSameToken = tokenAt(signed, at) === tokenAt(sent, at);
  const quote = (text: string): HTMLElement | string => {
    const token = tokenAt(text, at) + (isSameToken ? ([...text.slice(at, at + 2)][0] ?? '') : '');
    return token ? element('code', '', ...madeVisible(token)) : 'nothing more';
  };
  return [element('p', 'difference', 'You signed ', quote(signed), ', but you sent ', quote(sent), '.')];
}
