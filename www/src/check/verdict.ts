// The verdict on one request, and what to do about it.

import {
  differingTokens,
  expectedMessage,
  joined,
  type Outcome,
  outcomeOf,
  type Report,
  type Verdict,
} from '../../../pkg-template/checker/index.js';
import { banner } from '../banner.js';
import { element, hint, list, notice } from '../dom.js';
import { madeVisible } from '../visible.js';

export const TITLES: Record<Outcome, string> = {
  valid: 'Valid',
  invalid: 'Not valid',
  stale: 'Right signature, wrong time',
  untimed: 'The signature is right',
  unchecked: 'Not checked',
};

const HEADINGS: Partial<Record<Outcome, string>> = { invalid: 'How to fix it', untimed: 'About its time' };

export const HOW_TO_GIVE = {
  parts:
    'Complete the three fields under “Give the parts separately”, and press “Check these parts”. Or send the request to px-hmac mock, which names the mistake.',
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
  // `difference` already shows where the texts differ, so this message's byte offsets are not needed.
  const isShown = (code: string): boolean => code === 'message_differs' && difference.length > 0;
  const causes = list(verdict.causes.map(({ code, message }) => (isShown(code) ? SIGN_WHAT_YOU_SEND : message)));
  causes.className = 'causes';
  return [element('h2', '', HEADINGS[outcomeOf(verdict)] ?? 'Why'), ...difference, causes];
}

export function adviceFor(secret: string, report: Report): HTMLElement[] {
  const { valid, wants, notes } = report;
  return [
    ...fixesFor(report, ...differenceIn(secret, report)),
    ...(wants ? [hint(HOW_TO_GIVE[wants])] : []),
    ...notes.map(notice),
    ...(valid || wants === 'time' ? [element('h2', '', 'If the server still refuses it'), list(IF_STILL_REFUSED)] : []),
  ];
}

/** "You signed 4.5, but you sent 4.50." */
function differenceIn(secret: string, { request, signed }: Report): HTMLElement[] {
  const expected = expectedMessage(secret, request);
  const tokens = expected && signed !== undefined && differingTokens(signed, joined(expected));
  if (!tokens) return [];
  const quote = (token: string): HTMLElement | string =>
    token ? element('code', '', ...madeVisible(token)) : 'nothing more';
  return [element('p', 'difference', 'You signed ', quote(tokens[0]), ', but you sent ', quote(tokens[1]), '.')];
}
