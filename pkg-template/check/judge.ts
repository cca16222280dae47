// The verdict on a request, for the mock, `px-hmac verify` and the page.

import { type DiagnoseOptions, diagnose, explainRequest, HEADER_NAME, PxHmacError } from 'px-hmac';
import { timestampIn, wrongName } from './header.js';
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
  if (header === undefined) {
    const { misnamed } = request;
    return refusal('malformed_header', misnamed ? wrongName(misnamed) : `The request has no ${HEADER_NAME} header.`);
  }
  if (second !== undefined)
    return refusal('malformed_header', `The request has ${HEADER_NAME} more than once. Send one.`);
  try {
    return diagnose(secret, request.url, request.body, header, options);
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

/** Whether a cause rests on the body's exact bytes, and so may be the copy's fault. */
export const restsOnBody = (code: string): boolean =>
  /^(body_(?!omitted)|json_escapes|text_encoding|url_encoding|message_differs|unknown)/.test(code);

/** What the client should have signed, at its header's own timestamp. Undefined if that cannot be known. */
export function expectedMessage(secret: string, request: SentRequest): Message | undefined {
  const { url, body, signatures, problem, isBodyLost } = request;
  const timestamp = timestampIn(signatures[0] ?? '');
  if (timestamp === undefined || problem || isBodyLost) return undefined;
  // A client's timestamp may be one that the core does not sign with, such as a fraction.
  const { partialUrl, message } = explainRequest(secret, url, body, 0);
  return { timestamp, partialUrl, body: message.slice(`0${partialUrl}`.length) };
}

export const joined = ({ timestamp, partialUrl, body }: Message): string => timestamp + partialUrl + body;

/** The requests that a client's signed text may belong to. Among several, its timestamp tells. */
export function signedWith<Request extends Pick<SentRequest, 'signatures'>>(
  signed: string,
  requests: Request[],
): Request[] {
  if (requests.length === 1) return requests;
  return requests.filter(({ signatures: [header = ''] }) => {
    const timestamp = timestampIn(header);
    return timestamp !== undefined && signed.includes(timestamp);
  });
}

export const SIGNED_WITH_NONE = "The signed text has the timestamp of none of these requests, so it is another's.";
