// The review of a whole paste: a report on each request, the most relevant first.

import { hasCause, isSignedAsItIs } from './judge.js';
import { type Call, PasteError, partsOf } from './paste/call.js';
import { type CheckOptions, type Outcome, outcomeOf, type Report, reportOn } from './report.js';
import { signedWith } from './signed-text.js';
import { hostOf } from './url.js';

export interface PlacedReport extends Report {
  /** The request's position in the paste, counted from 1. */
  place: number;
  /** The signature does not match, but the search for mistakes was skipped, because the secret is the likely cause. */
  isSkipped?: boolean;
}

export interface Review {
  /** True only if every request in `reports` is valid. */
  valid: boolean;
  reports: PlacedReport[];
  /** Unsigned calls to another service, which happens to have /api/v1 in its paths too. */
  otherService: Call[];
  /** One line of counts, followed by notes that apply to all requests. */
  summary: string[];
}

/** A search that finds nothing costs as much as checking a thousand correct requests. */
const MOST_FAILED_SEARCHES = 2;
/** Up to this many calls, the search never gives up, since a later call may show that the secret is right. */
const FEW_CALLS = 10;
/** A shorter header cannot hold a timestamp and a MAC, and reporting that needs no search. */
const SHORTEST_SIGNATURE = 54;

const WRONG_SECRET =
  'No signature here matches this secret, so the secret is the likely cause. Check it for a typo, and that it belongs to this API key and environment.';
const NOT_SEARCHED = {
  code: 'unknown',
  message: 'The signature does not match. No mistake was searched for, because the secret is the likely cause.',
};

const LABELS: Record<Outcome, string> = {
  valid: 'valid',
  invalid: 'not valid',
  stale: 'signed correctly but out of date',
  unchecked: 'not checked',
};
export const WORST_FIRST: Outcome[] = ['invalid', 'unchecked', 'stale', 'valid'];

const wasRefused = ({ status }: Pick<Call, 'status'>): boolean => status === 401 || status === 403;
const isSigned = ({ signatures, misnamed }: Call): boolean => signatures.length > 0 || misnamed !== undefined;

/**
 * Yields after each request, so that the page can stay responsive, and returns the review.
 * @throws {PasteError} with the first reason, if no request could be checked
 */
export function* reviewInSteps(secret: string, all: Call[], options: CheckOptions): Generator<void, Review> {
  const signedOrigins = new Set(all.filter(isSigned).map(({ url }) => hostOf(url)));
  // If a signed request has no known host, no host can be ruled out as the API's.
  const isOtherService = (call: Call): boolean =>
    signedOrigins.size > 0 && !signedOrigins.has('') && hostOf(call.url) !== '' && !signedOrigins.has(hostOf(call.url));
  const placed = all.flatMap((call, index) => (isOtherService(call) ? [] : [{ call, place: index + 1 }]));
  const calls = placed.map(({ call }) => call);
  const signers = new Set(options.signed === undefined ? [] : signedWith(options.signed, calls));
  const search = new WrongSecretDetector(secret, calls);

  const reports: PlacedReport[] = [];
  const urgency = (call: Call): number => 2 * Number(signers.has(call)) + Number(wasRefused(call));
  for (const { call, place } of placed.sort((one, other) => urgency(other.call) - urgency(one.call))) {
    const isSkipped = search.hasGivenUp && isSearchable(call);
    const report = isSkipped
      ? skipped(secret, call)
      : reportOn(secret, call, { ...options, signed: signers.has(call) ? options.signed : undefined });
    if (!isSkipped && isSearchable(call)) search.note(report);
    reports.push({ ...report, place, isSkipped });
    yield;
  }
  const aboutSecret = search.blamesSecret ? [WRONG_SECRET] : [];
  requireSomeVerdict(reports, aboutSecret);
  const otherService = all.filter(isOtherService);
  return {
    valid: reports.every(({ valid }) => valid),
    reports: reports.sort((one, other) => rankOf(one) - rankOf(other) || one.place - other.place),
    otherService,
    summary: [counts(reports, otherService), ...aboutSecret],
  };
}

/** @throws {PasteError} if no request could be checked */
export function review(secret: string, calls: Call[], options: CheckOptions): Review {
  const steps = reviewInSteps(secret, calls, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

const isSearchable = ({ signatures: [signature = '', second], problem }: Call): boolean =>
  signature.length >= SHORTEST_SIGNATURE && second === undefined && !problem;

/** Gives up after a few searches that found nothing, unless something in the paste shows that the secret is right. */
class WrongSecretDetector {
  private readonly failures: Report[] = [];
  private isSecretRight = false;
  private readonly hasManyCalls: boolean;
  private readonly anyMatches: () => boolean;

  constructor(secret: string, calls: Call[]) {
    this.hasManyCalls = calls.length > FEW_CALLS;
    this.anyMatches = () =>
      calls.some((call) => call.interpretations.some((each) => isSignedAsItIs(secret, { ...call, ...each })));
  }

  get hasGivenUp(): boolean {
    return this.hasManyCalls && !this.isSecretRight && this.failures.length >= MOST_FAILED_SEARCHES;
  }

  /** Ignores mismatches that the paste itself may explain: a missing body, or in a short paste any inexact copy. */
  get blamesSecret(): boolean {
    const countsAgainstSecret = (report: Report): boolean =>
      hasCause(report, 'unknown') || (this.hasManyCalls && !report.request.isBodyLost);
    return !this.isSecretRight && this.failures.filter(countsAgainstSecret).length >= MOST_FAILED_SEARCHES;
  }

  note(report: Report): void {
    if (this.isSecretRight || hasCause(report, 'malformed_header')) return;
    if (!hasCause(report, 'unknown') && outcomeOf(report) !== 'unchecked') this.isSecretRight = true;
    else if (this.failures.push(report) === MOST_FAILED_SEARCHES) this.isSecretRight = this.anyMatches();
  }
}

function skipped(secret: string, call: Call): Report {
  if (call.whyIncomplete) return reportOn(secret, { ...call, problem: call.whyIncomplete }, {});
  return { valid: false, causes: [NOT_SEARCHED], notes: [], request: { ...call, ...call.interpretations[0] } };
}

function requireSomeVerdict(reports: Report[], notes: string[]): void {
  const request = reports[0]?.request;
  if (request && reports.every((report) => report.request.problem))
    throw new PasteError([...notes, request.problem].join(' '), partsOf(request));
}

/** An invalid request that got a 401 or 403 comes first, since the user is most likely asking about that request. */
function rankOf(report: PlacedReport): number {
  const isRefusedFailure = !report.valid && wasRefused(report.request);
  return (
    WORST_FIRST.indexOf(outcomeOf(report)) + (isRefusedFailure ? 0 : WORST_FIRST.length) + (report.isSkipped ? 0.5 : 0)
  );
}

function counts(reports: Report[], otherService: Call[]): string {
  const outcomes = reports.map(outcomeOf);
  const parts = Object.entries(LABELS).flatMap(([outcome, label]) => {
    const { length } = outcomes.filter((each) => each === outcome);
    return length > 0 ? [`${length} ${label}`] : [];
  });
  const calls = (count: number, kind: string): string => `${count} ${kind} ${count === 1 ? 'call' : 'calls'}`;
  const others =
    otherService.length > 0 ? ` Not counted: ${calls(otherService.length, 'unsigned')} to another origin.` : '';
  return `${calls(reports.length, 'API')}: ${parts.join(', ')}.${others}`;
}
