// The review of a whole paste: a report on each request, the most relevant first.

import { hasCause, isSignedAsItIs } from './judge.js';
import { type Call, PasteError, partsOf } from './paste/call.js';
import { isRefusal } from './paste/response.js';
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
  reports: PlacedReport[];
  /** True if some request's header could be reproduced from the secret. */
  isSecretRight: boolean;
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
/** Every other cause reproduces the header. */
const UNEXPLAINED = /unknown|\bnot_checked|malformed_header|cors_blocked/;
/** These mistakes can reproduce a header without the secret, for example with an empty key. So they do not prove it. */
const MAY_NOT_USE_SECRET = /secret_mixup|hash_misused/;

const WRONG_SECRET =
  'No signature here matches this secret, so the secret is the likely cause. Check it for a typo, and that it belongs to this API key and environment.';
const OTHER_HOST =
  'No signed request in this paste went to this host, so this may be a call to another service. It is listed because it may be the call that was refused.';
const SECRET_IS_RIGHT = 'Another request in this paste shows that the secret is right, so the text must differ.';
const NOT_SEARCHED = {
  code: 'unknown',
  message: 'The signature does not match. No mistake was searched for, because the secret is the likely cause.',
};

const LABELS: Record<Outcome, string> = {
  valid: 'valid',
  invalid: 'not valid',
  stale: 'signed correctly but out of date',
  untimed: 'signed correctly but with the time not checked',
  unchecked: 'not checked',
};
export const WORST_FIRST: Outcome[] = ['invalid', 'unchecked', 'stale', 'untimed', 'valid'];

const wasRefused = ({ status }: Pick<Call, 'status'>): boolean => isRefusal(status);
const isSigned = ({ signatures, misnamed }: Call): boolean => signatures.length > 0 || misnamed !== undefined;

/**
 * Yields after each request, so that the page can stay responsive, and returns the review.
 * @throws {PasteError} with the first reason, if no request could be checked
 */
export function* reviewInSteps(secret: string, all: Call[], options: CheckOptions): Generator<void, Review> {
  const isOtherHost = otherHostTest(all);
  const isOtherService = (call: Call): boolean => isOtherHost(call) && !wasRefused(call) && !call.mayBeRefused;
  const placed = all.flatMap((call, index) => (isOtherService(call) ? [] : [{ call, place: index + 1 }]));
  const calls = placed.map(({ call }) => call);
  const signers = new Set(options.signed === undefined ? [] : signedWith(options.signed, calls));
  const urgency = (call: Call): number => 2 * Number(signers.has(call)) + Number(wasRefused(call));

  let isSecretRight = calls.some((call) =>
    call.interpretations.some((each) => isSignedAsItIs(secret, { ...call, ...each })),
  );
  let searchesLeft = calls.length > FEW_CALLS ? MOST_FAILED_SEARCHES : calls.length;
  // One time cannot fit several requests, so it can only agree with some of them.
  const now = options.now && calls.length > 1 ? { ...options.now, isCertain: false } : options.now;
  const reports: PlacedReport[] = [];
  for (const { call, place } of placed.sort((one, other) => urgency(other.call) - urgency(one.call))) {
    const isSkipped = isSearchable(call) && !isSecretRight && searchesLeft <= 0;
    const signed = signers.has(call) ? options.signed : undefined;
    const report = isSkipped ? skipped(secret, call) : reportOn(secret, call, { ...options, now, signed });
    if (isOtherHost(call)) report.notes.push(OTHER_HOST);
    const codes = report.causes.map(({ code }) => code).join();
    if (UNEXPLAINED.test(codes)) searchesLeft -= Number(isSearchable(call));
    else isSecretRight ||= !MAY_NOT_USE_SECRET.test(codes);
    reports.push({ ...report, place, isSkipped });
    yield;
  }
  return conclude(reports, all.filter(isOtherService), isSecretRight);
}

/** If a signed request has no known host, no host can be ruled out as the API's. */
function otherHostTest(calls: Call[]): (call: Call) => boolean {
  const signedHosts = new Set(calls.filter(isSigned).map(({ url }) => hostOf(url)));
  return ({ url }) =>
    signedHosts.size > 0 && !signedHosts.has('') && hostOf(url) !== '' && !signedHosts.has(hostOf(url));
}

function conclude(reports: PlacedReport[], otherService: Call[], isSecretRight: boolean): Review {
  const mismatches = reports.filter(
    (each) => hasCause(each, 'unknown') || (each.isSkipped && !each.request.isBodyLost),
  );
  const aboutSecret = !isSecretRight && mismatches.length >= MOST_FAILED_SEARCHES ? [WRONG_SECRET] : [];
  const request = reports[0]?.request;
  if (request && reports.every((report) => report.request.problem))
    throw new PasteError([...aboutSecret, request.problem].join(' '), partsOf(request));

  for (const { notes } of isSecretRight ? mismatches : []) notes.unshift(SECRET_IS_RIGHT);
  return {
    reports: reports.sort((one, other) => rankOf(one) - rankOf(other) || one.place - other.place),
    isSecretRight,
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

const isSearchable = ({ signatures: [signature = '', second], problem, blocked }: Call): boolean =>
  signature.length >= SHORTEST_SIGNATURE && second === undefined && !problem && !blocked;

function skipped(secret: string, call: Call): Report {
  if (call.whyIncomplete) return reportOn(secret, { ...call, problem: call.whyIncomplete }, {});
  return { valid: false, causes: [NOT_SEARCHED], notes: [], request: { ...call, ...call.interpretations[0] } };
}

/** A request that got a 401 or 403 comes first, since the user is most likely asking about that request. */
function rankOf(report: PlacedReport): number {
  const start = wasRefused(report.request) ? 0 : WORST_FIRST.length;
  return start + WORST_FIRST.indexOf(outcomeOf(report)) + (report.isSkipped ? 0.5 : 0);
}

function counts(reports: Report[], otherService: Call[]): string {
  const outcomes = reports.map(outcomeOf);
  const parts = Object.entries(LABELS).flatMap(([outcome, label]) => {
    const { length } = outcomes.filter((each) => each === outcome);
    return length > 0 ? [`${length} ${label}`] : [];
  });
  const calls = (count: number, kind: string): string => `${count} ${kind} ${count === 1 ? 'call' : 'calls'}`;
  const others =
    otherService.length > 0 ? ` Not counted: ${calls(otherService.length, 'unsigned')} to another host.` : '';
  const refused = reports.filter(({ valid, request }) => valid && wasRefused(request)).length;
  const despite = refused > 0 ? ` The server refused ${calls(refused, 'validly signed')}.` : '';
  return `${calls(reports.length, 'API')}: ${parts.join(', ')}.${despite}${others}`;
}
