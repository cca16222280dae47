// The report on one request, for the page and `px-hmac verify`.

import { timestampIn } from './header.js';
import { hasCause, judge, NOT_CHECKED, signatureMatches, type Verdict } from './judge.js';
import type { Call } from './paste/call.js';
import { isAcceptance } from './paste/response.js';
import { type SentCall, whatWasSent } from './sent.js';
import { provenText, type SignedText } from './signed-text.js';
import type { Time } from './time.js';

export interface CheckOptions {
  /** When the user says that the request was sent. */
  now?: Time | undefined;
  toleranceMs?: number | undefined;
  signed?: SignedText | undefined;
}

export interface Report extends Verdict {
  request: SentCall;
  notes: string[];
  /** The text that the client signed. It is set only if it reproduces the header. */
  signed?: string | undefined;
  /** More input that would give a better verdict. The page and the command line each say how to give it. */
  wants?: 'parts' | 'signed' | 'time' | undefined;
}

const NOT_REPRODUCED = 'The signed text that you gave does not reproduce the header, so it was not compared.';

export function reportOn(secret: string, call: Call, options: CheckOptions): Report {
  const request = whatWasSent(secret, call);
  if (request.problem) return { ...judge(secret, request), request, notes: [], wants: 'parts' };

  const { text: signed, isProven } = options.signed === undefined ? {} : provenText(secret, request, options.signed);
  const verdict = judgeInTime(secret, request, { ...options, signed });
  const isUnexplained = hasCause(verdict, 'unknown');
  const notes = [
    ...(request.notes ?? []),
    ...(signed && !isProven && !isUnexplained ? [NOT_REPRODUCED] : []),
    ...verdict.notes,
  ];
  const wants = signed === undefined && isUnexplained ? 'signed' : verdict.wants;
  return {
    ...verdict,
    request,
    notes,
    wants,
    signed: isProven ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(signed) : undefined,
  };
}

/** Reports a wrong clock only if the time of sending is known. Otherwise it may ask for that time, with `wants`. */
function judgeInTime(
  secret: string,
  request: SentCall,
  options: CheckOptions,
): Pick<Report, 'valid' | 'causes' | 'notes' | 'wants'> {
  const judgeAt = (now: number): Verdict => judge(secret, request, { ...options, now });
  const { sentAt, signatures, status } = request;
  const notesFor = (time: Time): string[] =>
    time === sentAt ? [`The timestamp was checked against ${sentAt.source}.`] : [];
  const times = [options.now, sentAt].filter((time) => time !== undefined);
  const known = times.find(({ isCertain }) => isCertain);
  if (known && !isAcceptance(status)) return { ...judgeAt(known.millis), notes: notesFor(known) };

  // A timestamp that does not have 13 digits is wrong whenever it was sent, so it is judged against the present.
  // One with 13 digits is first judged against itself, which tests only the signature.
  const [timestamp] = /^\d{13}$/.exec(timestampIn(signatures[0] ?? '') ?? '') ?? [];
  const verdict = judgeAt(Number(timestamp ?? Date.now()));
  if (!verdict.valid || isAcceptance(status)) return { ...verdict, notes: [] };

  // The signature is right, so look for a time that agrees with its timestamp. Each try costs only one hash.
  const present = options.now ? [] : [{ millis: Date.now(), isCertain: false }];
  const agreeing = [...times, ...present].find(({ millis }) => judgeAt(millis).valid);
  if (agreeing) return { ...verdict, notes: notesFor(agreeing) };
  const message = `The signature is right, but its time could not be checked. It was signed at ${new Date(Number(timestamp)).toISOString()}, and px-hmac does not know when it was sent.`;
  return { valid: false, causes: [{ code: 'clock_skew', message }], notes: [], wants: 'time' };
}

/** The signature matches in both "stale", where the timestamp is wrong, and "untimed", where it was not checked. */
export type Outcome = 'valid' | 'invalid' | 'stale' | 'untimed' | 'unchecked';

export function outcomeOf(verdict: Verdict & Pick<Report, 'wants'>): Outcome {
  if (verdict.valid) return 'valid';
  if (hasCause(verdict, NOT_CHECKED)) return 'unchecked';
  if (verdict.wants === 'time') return 'untimed';
  return signatureMatches(verdict) ? 'stale' : 'invalid';
}
