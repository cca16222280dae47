// The report on one request, for the page and `px-hmac verify`.

import { timestampIn } from './header.js';
import { expectedMessage, hasCause, judge, NOT_CHECKED, TIME_NOT_CHECKED, type Verdict } from './judge.js';
import type { Call } from './paste/call.js';
import { isAcceptance, isRefusal } from './paste/response.js';
import { mayBeCopyOf } from './paste/sources.js';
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
const ONLY_COPY_DIFFERS =
  'The signed text reproduces the header, and differs only where copying may have changed this.';
const BY_RESPONSE_DATE = 'The timestamp was checked against the Date of its response.';
const BY_RECORDED_TIME = 'The timestamp was checked against the time in the HAR file, not the time that you gave.';
const REFUSED_ALL_THE_SAME = 'The server refused this call although its signature is right. Check its API key.';

export function reportOn(secret: string, call: Call, options: CheckOptions): Report {
  const { problem, ...request } = whatWasSent(secret, call);
  const { text, isProven } =
    options.signed === undefined || call.problem ? {} : provenText(secret, request, options.signed);
  const signed = isProven ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(text) : undefined;
  // Signed text that reproduces the header is evidence, and outranks a doubt about the copy.
  if (problem && (signed === undefined || mayBeCopyOf(signed, expectedMessage(secret, request), call))) {
    const unchecked = { ...request, problem };
    const notes = signed ? [ONLY_COPY_DIFFERS] : [];
    return { ...judge(secret, unchecked), request: unchecked, notes, wants: 'parts' };
  }

  const verdict = judgeInTime(secret, request, { ...options, signed: text });
  const isUnexplained = hasCause(verdict, 'unknown');
  const notes = [
    ...(request.notes ?? []),
    problem,
    text && !isProven && !isUnexplained && NOT_REPRODUCED,
    verdict.valid && isRefusal(request.status) && REFUSED_ALL_THE_SAME,
    request.status === 0 && !request.blocked && 'This call got no response, so it may never have reached the server.',
    ...verdict.notes,
  ].flatMap((note) => note || []);
  return { ...verdict, request, notes, signed, wants: text === undefined && isUnexplained ? 'signed' : verdict.wants };
}

/** Reports a wrong clock only if the time of sending is known. Otherwise it may ask for that time, with `wants`. */
function judgeInTime(
  secret: string,
  request: SentCall,
  options: CheckOptions,
): Pick<Report, 'valid' | 'causes' | 'notes' | 'wants'> {
  const judgeAt = (now: number): Verdict => judge(secret, request, { ...options, now });
  const { sentAt, signatures, status } = request;
  const notesFor = (time: Time): string[] => {
    if (time !== sentAt) return [];
    if (sentAt.isResponseDate) return [BY_RESPONSE_DATE];
    return options.now && options.now.millis !== sentAt.millis ? [BY_RECORDED_TIME] : [];
  };
  const times = [sentAt, options.now, { millis: Date.now(), isCertain: false }].filter((time) => time !== undefined);
  const known = times.find(({ isCertain }) => isCertain);
  if (known && !isAcceptance(status)) return { ...judgeAt(known.millis), notes: notesFor(known) };

  // A timestamp that does not have 13 digits is wrong whenever it was sent, so it is judged against the present.
  // One with 13 digits is first judged against itself, which tests only the signature.
  const [timestamp] = /^\d{13}$/.exec(timestampIn(signatures[0] ?? '') ?? '') ?? [];
  const verdict = judgeAt(Number(timestamp ?? Date.now()));
  if (!verdict.valid || isAcceptance(status)) return { ...verdict, notes: [] };

  // The signature is right, so look for a time that agrees with its timestamp. Each try costs only one hash.
  const agreeing = times.find(({ millis }) => judgeAt(millis).valid);
  if (agreeing) return { ...verdict, notes: notesFor(agreeing) };
  const message = `The signature is right, but its time could not be checked. It was signed at ${new Date(Number(timestamp)).toISOString()}, and px-hmac does not know when it was sent.`;
  return { valid: false, causes: [{ code: TIME_NOT_CHECKED, message }], notes: [], wants: 'time' };
}

/** The signature matches in both "stale", where the timestamp is wrong, and "untimed", where it was not checked. */
export type Outcome = 'valid' | 'invalid' | 'stale' | 'untimed' | 'unchecked';

export function outcomeOf(verdict: Verdict): Outcome {
  if (verdict.valid) return 'valid';
  if (hasCause(verdict, NOT_CHECKED)) return 'unchecked';
  if (hasCause(verdict, TIME_NOT_CHECKED)) return 'untimed';
  return verdict.causes.every(({ code }) => code === 'clock_skew') ? 'stale' : 'invalid';
}
