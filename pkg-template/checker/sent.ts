// Chooses which interpretation of a call was really sent. A verdict needs the exact bytes.

import { BODY_CAUSES, isSignedAsItIs, judge } from './judge.js';
import type { Call, Interpretation } from './paste/call.js';
import type { SentRequest } from './request.js';

export type SentCall = SentRequest & Pick<Call, 'contentType' | 'status'>;

type Candidate = SentCall & Interpretation;

/** Diagnosing one interpretation costs thousands of hashes. */
const MOST_DIAGNOSED = 4;

/**
 * Returns the interpretation to judge.
 * If the paste is too ambiguous, the result's `problem` says what to paste instead.
 */
export function whatWasSent(secret: string, call: Call): SentCall {
  const { interpretations, whyIncomplete, explainedByCopy = [], ...shared } = call;
  const asRequest = (interpretation: Interpretation): Candidate => ({
    ...shared,
    ...interpretation,
    notes: [...(shared.notes ?? []), ...(interpretation.notes ?? [])],
  });
  const [first, all] = [asRequest(interpretations[0]), interpretations.map(asRequest)];
  const isSure = all.length === 1 && !first.doubt && !whyIncomplete;
  if (isSure || first.problem || first.blocked || first.signatures.length !== 1) return first;

  const matching = all.filter((each) => isSignedAsItIs(secret, each));
  const proven = matching.find(({ doubt }) => !doubt);
  if (proven) return proven;

  const mayBeCopyError = (code: string): boolean =>
    code === 'unknown' || explainedByCopy.some((codes) => codes.test(code));
  // Prefer the interpretation that reproduces the header with the fewest mistakes, to avoid blaming the client wrongly.
  const [best] = (matching.length > 0 ? matching : all)
    .slice(0, MOST_DIAGNOSED)
    .map((request) => ({ request, mistakes: mistakesIn(secret, request) }))
    .filter(({ mistakes }) => !mistakes.some(mayBeCopyError))
    .sort((one, other) => rankOf(one.mistakes) - rankOf(other.mistakes));
  if (!best)
    return { ...first, problem: whyIncomplete, notes: [...(first.notes ?? []), ...(first.doubt ? [first.doubt] : [])] };

  const { request, mistakes } = best;
  if (!request.doubt) return request;
  // A mistake that does not depend on the body is reported even if the body is uncertain.
  const isWrongAnyway = mistakes.length > 0 && !mistakes.some((code) => BODY_CAUSES.test(code));
  return isWrongAnyway
    ? { ...request, notes: [...(request.notes ?? []), request.doubt] }
    : { ...first, problem: request.doubt };
}

/** Lower is better. A malformed header ranks last, because it says nothing about what was signed. */
const rankOf = (mistakes: string[]): number => (mistakes.includes('malformed_header') ? 99 : mistakes.length);

function mistakesIn(secret: string, request: SentRequest): string[] {
  return judge(secret, request)
    .causes.map(({ code }) => code)
    .filter((code) => code !== 'clock_skew');
}
