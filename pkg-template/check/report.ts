// What the page and `px-hmac verify` say about a request.

import type { DiagnoseOptions } from 'px-hmac';
import { timestampIn } from './header.js';
import { judge, NOT_CHECKED, restsOnBody, signatureMatches, type Verdict } from './judge.js';
import { type Call, PasteError } from './paste/call.js';
import { type SentCall, whatWasSent } from './sent.js';

export interface Report extends Verdict {
  request: SentCall;
  notes: string[];
}

export function reportOn(secret: string, call: Call, options: DiagnoseOptions): Report {
  const request = whatWasSent(secret, call, options);
  const { valid, causes, notes } = judgeInTime(secret, request, options);
  const losses = causes.some(({ code }) => restsOnBody(code) || code === 'body_omitted') ? (request.losses ?? []) : [];
  return { valid, causes, request, notes: request.problem ? [] : [...(request.notes ?? []), ...losses, ...notes] };
}

/** By the time that was asked for, or else the one that the paste records. With neither, age is no fault of the client's. */
function judgeInTime(secret: string, request: SentCall, options: DiagnoseOptions): Verdict & { notes: string[] } {
  const judgeAt = (now: DiagnoseOptions['now']): Verdict => judge(secret, request, { ...options, now });
  const { sentAt, signatures } = request;
  if (options.now !== undefined) return { ...judgeAt(options.now), notes: [] };
  if (sentAt) return { ...judgeAt(sentAt.time), notes: [`Its timestamp was judged by ${sentAt.source}.`] };

  const timestamp = timestampIn(signatures[0] ?? '') ?? '';
  const isPast = /^\d{13}$/.test(timestamp) && Number(timestamp) < Date.now();
  const verdict = judgeAt(isPast ? timestamp : undefined);
  // Only a right request is judged twice, and that costs one hash.
  if (!verdict.valid || !isPast || judgeAt(undefined).valid) return { ...verdict, notes: [] };
  const message = `It was signed at ${new Date(Number(timestamp)).toISOString()}, which is too long ago to be sent now. Nothing here says when it was sent, so it may well have been in time. To find out, paste its answer below it, with the Date header, or give that time to px-hmac verify as --now.`;
  return { valid: false, causes: [{ code: 'clock_skew', message }], notes: [] };
}

/** @throws {PasteError} with the first reason, if no request could be checked */
export function requireSomeVerdict(reports: Report[]): void {
  if (reports.every(({ request }) => request.problem)) throw new PasteError(reports[0]?.request.problem);
}

export function headline(verdict: Verdict): string {
  if (verdict.valid) return 'valid';
  if (verdict.causes[0]?.code === NOT_CHECKED) return 'not checked';
  return signatureMatches(verdict) ? 'the signature matches, but is not valid at this time' : 'not valid';
}

export function total(verdicts: Verdict[]): string {
  const valid = verdicts.filter((verdict) => verdict.valid).length;
  const unchecked = verdicts.filter((verdict) => verdict.causes[0]?.code === NOT_CHECKED).length;
  const counts = Object.entries({ valid, 'not valid': verdicts.length - valid - unchecked, 'not checked': unchecked });
  const parts = counts.filter(([, count]) => count > 0).map(([name, count]) => `${count} ${name}`);
  return `${verdicts.length} API calls: ${parts.join(', ')}.`;
}

/** Each with its place in the paste, counted from 1. */
export function failuresFirst<Each extends Verdict>(verdicts: Each[]): [place: number, verdict: Each][] {
  const rank = ({ valid, causes }: Verdict): number => (valid ? 2 : Number(causes[0]?.code === NOT_CHECKED));
  return verdicts
    .map((each, at): [number, Each] => [at + 1, each])
    .sort(([, one], [, other]) => rank(one) - rank(other));
}
