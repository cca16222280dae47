// The report on one request, for the page and `px-hmac verify`.

import type { DiagnoseOptions } from 'px-hmac';
import { timestampIn } from './header.js';
import { dependsOnBody, hasCause, judge, NOT_CHECKED, signatureMatches, type Verdict } from './judge.js';
import type { Call } from './paste/call.js';
import { type SentCall, whatWasSent } from './sent.js';
import { asText, formsOf, type SignedText } from './signed-text.js';

export interface CheckOptions extends Omit<DiagnoseOptions, 'signed'> {
  signed?: SignedText | undefined;
}

export interface Report extends Verdict {
  request: SentCall;
  notes: string[];
  /** The form of `options.signed` that was compared. */
  signed?: string | undefined;
  /** More input that would give a better verdict. The page and the command line each say how to give it. */
  wants?: 'parts' | 'signed' | 'time' | undefined;
}

const HOUR_MS = 3_600_000;
/** How long after a request was refused the user may plausibly paste it. */
const PASTE_DELAY_MS = 10 * 60_000;
const CLOCK_SLACK_MS = 2 * 60_000;

export function reportOn(secret: string, call: Call, given: CheckOptions): Report {
  const request = whatWasSent(secret, call, given);
  if (request.problem) return { ...judge(secret, request), request, notes: [], wants: 'parts' };

  const signed = given.signed === undefined ? undefined : bestForm(secret, request, given.signed);
  const verdict = judgeInTime(secret, request, { ...given, signed });
  const mayBeCopyError = verdict.causes.some(({ code }) => dependsOnBody(code) || code === 'body_omitted');
  const isTrimmed = !verdict.valid && signed !== undefined && signed !== given.signed;
  const notes = [
    ...(request.notes ?? []),
    ...((mayBeCopyError && request.losses) || []),
    ...(isTrimmed ? ['The signed text was compared without the line end, label or quotes around it.'] : []),
    ...verdict.notes,
  ];
  const wants = signed === undefined && hasCause(verdict, 'unknown') ? 'signed' : verdict.wants;
  return { ...verdict, request, notes, wants, signed: signed && asText(signed) };
}

/** The first form of the signed text that reproduces the header, or else the most stripped form. */
function bestForm(secret: string, request: SentCall, signed: SignedText): SignedText {
  const forms = formsOf(signed, request.signatures[0] ?? '');
  if (forms.length === 1) return signed;
  const fitting = forms.find((form) => !hasCause(judge(secret, request, { signed: form }), 'unknown'));
  return fitting ?? forms.at(-1) ?? signed;
}

/**
 * Checks the timestamp against `options.now`, or else the time in the paste.
 * With neither, an old one may have been on time.
 */
function judgeInTime(secret: string, request: SentCall, options: CheckOptions): Omit<Report, 'request'> {
  const judgeAt = (now: DiagnoseOptions['now']): Verdict => judge(secret, request, { ...options, now });
  const { sentAt, signatures } = request;
  if (options.now !== undefined) return { ...judgeAt(options.now), notes: [] };
  if (sentAt) return { ...judgeAt(sentAt.time), notes: [`The timestamp was checked against ${sentAt.source}.`] };

  const timestamp = timestampIn(signatures[0] ?? '') ?? '';
  const isPast = /^\d{13}$/.test(timestamp) && Number(timestamp) < Date.now();
  const verdict = judgeAt(isPast ? timestamp : undefined);
  // Only a correct request is judged twice, and that costs one hash.
  if (!verdict.valid || !isPast || judgeAt(undefined).valid) return { ...verdict, notes: [] };
  return {
    valid: false,
    causes: [{ code: 'clock_skew', message: whyTooOld(Number(timestamp)) }],
    notes: [],
    wants: 'time',
  };
}

function whyTooOld(timestamp: number): string {
  const age = Date.now() - timestamp;
  const hours = Math.round(age / HOUR_MS);
  const extra = age - hours * HOUR_MS;
  const isTimeZone = hours >= 1 && hours <= 12 && extra > -CLOCK_SLACK_MS && extra < PASTE_DELAY_MS;
  const signedAt = `It was signed at ${new Date(timestamp).toISOString()}, which is too long ago to be sent now.`;
  return isTimeZone
    ? `${signedAt} That is almost exactly ${hours} ${hours === 1 ? 'hour' : 'hours'} ago. If you sent it in the last few minutes, the client counts from local time: make it count from UTC.`
    : `${signedAt} Nothing here says when it was sent, so the timestamp may have been valid then.`;
}

export type Outcome = 'valid' | 'invalid' | 'stale' | 'unchecked';

/** "stale" means that the signature matches, and only its time is wrong. */
export function outcomeOf(verdict: Verdict): Outcome {
  if (verdict.valid) return 'valid';
  if (hasCause(verdict, NOT_CHECKED)) return 'unchecked';
  return signatureMatches(verdict) ? 'stale' : 'invalid';
}

const HEADLINES: Record<Outcome, string> = {
  valid: 'valid',
  invalid: 'not valid',
  stale: 'the signature matches, but is not valid at this time',
  unchecked: 'not checked',
};

export const headline = (verdict: Verdict): string => HEADLINES[outcomeOf(verdict)];
