// What the page and `px-hmac verify` say about a request.

import type { DiagnoseOptions } from 'px-hmac';
import { judge, NOT_CHECKED, notesOn, signatureMatches, type Verdict, withLikelyLineEnds } from './judge.js';
import type { SentRequest } from './request.js';

export interface Report<Request extends SentRequest = SentRequest> extends Verdict {
  /** As it was judged. */
  request: Request;
  notes: string[];
}

export function reportOn<Request extends SentRequest>(
  secret: string,
  given: Request,
  options: DiagnoseOptions,
): Report<Request> {
  const request = withLikelyLineEnds(secret, given);
  const verdict = judge(secret, request, options);
  return { ...verdict, request, notes: notesOn(request, verdict) };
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
