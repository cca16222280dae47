// The verdict on a request, for the mock, `px-hmac verify` and the page.

import { type DiagnoseOptions, diagnose, explainRequest, HEADER_NAME, PxHmacError } from 'px-hmac';
import { timestampIn } from './header.js';
import type { SentRequest } from './request.js';

export interface Verdict {
  valid: boolean;
  causes: { code: string; message: string }[];
}

export interface Message {
  timestamp: string;
  partialUrl: string;
  body: string;
}

export const NOT_CHECKED = 'not_checked';

/** As `diagnose`, but a header that is missing, repeated or unreadable is one more cause. */
export function judge(secret: string, request: SentRequest, options: DiagnoseOptions = {}): Verdict {
  if (request.problem) return refusal(NOT_CHECKED, request.problem);
  const [header, second] = request.signatures;
  if (header === undefined) return refusal('malformed_header', `The request has no ${HEADER_NAME} header.`);
  if (second !== undefined)
    return refusal('malformed_header', `The request has ${HEADER_NAME} more than once. Send one.`);
  try {
    return diagnose(secret, request.url, request.body, header, { ...options, now: options.now ?? request.sentAt });
  } catch (error) {
    if (error instanceof PxHmacError && error.code === 'malformed_header') return refusal(error.code, error.message);
    throw error;
  }
}

export function refusal(code: string, message: string): Verdict {
  return { valid: false, causes: [{ code, message }] };
}

export function signatureMatches({ causes }: Verdict): boolean {
  return causes.every(({ code }) => code === 'clock_skew');
}

export function notesOn({ notes = [], losses = [] }: SentRequest, { causes }: Verdict): string[] {
  const mayBeTheCopy = causes.some(({ code }) => /^(body_|text_encoding|message_differs|unknown)/.test(code));
  return mayBeTheCopy ? [...notes, ...losses] : notes;
}

/** The client is not blamed for line ends that copying may have changed. A note says which were taken. */
export function withLikelyLineEnds<Request extends SentRequest>(secret: string, request: Request): Request {
  const { crlfBody, notes = [] } = request;
  if (!crlfBody) return request;
  const signedCrlf = judge(secret, request).causes.some(({ code }) => code === 'body_line_ends');
  const [taken, other] = signedCrlf ? ['CRLF', 'LF'] : ['LF', 'CRLF'];
  const note = `This copy does not show whether the body was sent with LF or CRLF. It was checked with ${taken}, so the verdict does not hold if ${other} was sent. A HAR file would show which.`;
  return { ...request, body: signedCrlf ? crlfBody : request.body, notes: [...notes, note] };
}

/** What the client should have signed, at its header's own timestamp. Undefined if that cannot be known. */
export function expectedMessage(secret: string, { url, body, signatures, problem }: SentRequest): Message | undefined {
  const timestamp = timestampIn(signatures[0] ?? '');
  if (timestamp === undefined || problem) return undefined;
  // A client's timestamp may be one that the core does not sign with, such as a fraction.
  const { partialUrl, message } = explainRequest(secret, url, body, 0);
  return { timestamp, partialUrl, body: message.slice(`0${partialUrl}`.length) };
}

export const joined = ({ timestamp, partialUrl, body }: Message): string => timestamp + partialUrl + body;

/** The requests that a client's signed text may belong to. Among several, its timestamp tells. */
export function signedWith<Request extends SentRequest>(signed: string, requests: Request[]): Request[] {
  if (requests.length === 1) return requests;
  return requests.filter(({ signatures: [header = ''] }) => {
    const timestamp = timestampIn(header);
    return timestamp !== undefined && signed.includes(timestamp);
  });
}

export const SIGNED_WITH_NONE = "The signed text has the timestamp of none of these requests, so it is another's.";
