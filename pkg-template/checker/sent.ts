// The step between reading and judging: there is no verdict until we know which bytes were sent.

import type { DiagnoseOptions } from 'px-hmac';
import { dependsOnBody, isSignedAsItIs, judge } from './judge.js';
import type { Call, Interpretation } from './paste/call.js';
import type { SentRequest } from './request.js';

export type SentCall = SentRequest & Pick<Call, 'method' | 'contentType' | 'status' | 'shownBody'>;

type Candidate = SentCall & Interpretation;

/** Each costs thousands of hashes. */
const MOST_DIAGNOSED = 4;

/** The reading to judge. If there is no telling, it has a `problem` that says what to paste instead. */
export function whatWasSent(secret: string, call: Call, options: DiagnoseOptions): SentCall {
  const { interpretations, whyIncomplete, ...shared } = call;
  const asRequest = (reading: Interpretation): Candidate => ({
    ...shared,
    ...reading,
    notes: [...(shared.notes ?? []), ...(reading.notes ?? [])],
  });
  const [first, all] = [asRequest(interpretations[0]), interpretations.map(asRequest)];
  const isSure = all.length === 1 && !first.doubt && !whyIncomplete;
  if (isSure || first.problem || first.signatures.length !== 1) return first;

  const matching = all.filter((each) => isSignedAsItIs(secret, each));
  const proven = matching.find(({ doubt }) => !doubt);
  if (proven) return proven;

  // The reading that takes the fewest mistakes to reproduce the header blames the client for no more than it did.
  const [best] = (matching.length > 0 ? matching : all)
    .slice(0, MOST_DIAGNOSED)
    .map((request) => ({ request, mistakes: mistakesIn(secret, request, options) }))
    .filter(({ mistakes }) => !mistakes.includes('unknown'))
    .sort((one, other) => blameOf(one.mistakes) - blameOf(other.mistakes));
  if (!best)
    return { ...first, problem: whyIncomplete, notes: [...(first.notes ?? []), ...(first.doubt ? [first.doubt] : [])] };

  const { request, mistakes } = best;
  if (!request.doubt) return request;
  // A mistake that is there whatever the body was is still named.
  const isWrongAnyway = mistakes.length > 0 && !mistakes.some(dependsOnBody);
  return isWrongAnyway
    ? { ...request, notes: [...(request.notes ?? []), request.doubt] }
    : { ...first, problem: request.doubt };
}

/** A header that cannot be read explains least. */
const blameOf = (mistakes: string[]): number => (mistakes.includes('malformed_header') ? 99 : mistakes.length);

function mistakesIn(secret: string, request: SentRequest, options: DiagnoseOptions): string[] {
  return judge(secret, request, options)
    .causes.map(({ code }) => code)
    .filter((code) => code !== 'clock_skew');
}
