// The verdict on a request, for the mock, `px-hmac verify` and the page.

import {
  type Body,
  type Cause,
  type DiagnoseOptions,
  diagnose,
  explainRequest,
  HEADER_NAME,
  PxHmacError,
  verifyRequest,
} from 'px-hmac';
import { signsBody } from '../shared/api-call.js';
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
export const TIME_NOT_CHECKED = 'time_not_checked';

const GET_BODY_SIGNED = "The client signed the body of a GET. Paytronix's page says that a GET's body is left out.";
const signedBodyOf = ({ method, body }: Pick<SentRequest, 'method' | 'body'>): Body => (signsBody(method) ? body : '');

const POSTMAN_HINT =
  "Postman sent this request. If you use Paytronix's Postman script, that may be the cause: it signs the body as it is typed, with {{variables}} unresolved and JSON comments still in it.";

/** Like `diagnose`, but reports a missing, repeated or malformed header as a cause instead of throwing. */
export function judge(secret: string, request: SentRequest, options: DiagnoseOptions = {}): Verdict {
  if (request.blocked) return refusal('cors_blocked', request.blocked);
  if (request.problem) return refusal(NOT_CHECKED, request.problem);
  const [header, second] = request.signatures;
  if (header === undefined) {
    const { misnamed } = request;
    return refusal('malformed_header', misnamed ? wrongName(misnamed) : `The request has no ${HEADER_NAME} header.`);
  }
  if (second !== undefined)
    return refusal('malformed_header', `The request has ${HEADER_NAME} more than once. Send one.`);
  if (!signsBody(request.method) && request.body.length > 0 && isSignedAsItIs(secret, { ...request, method: '' }))
    return refusal('get_body_signed', GET_BODY_SIGNED);
  try {
    const { valid, causes } = diagnose(secret, request.url, signedBodyOf(request), header, options);
    const withHint = ({ code, message }: Cause): Cause => ({
      code,
      message: code === 'unknown' ? `${message} ${POSTMAN_HINT}` : message,
    });
    return { valid, causes: request.userAgent?.startsWith('PostmanRuntime/') ? causes.map(withHint) : causes };
  } catch (error) {
    if (error instanceof PxHmacError && error.code === 'malformed_header') return refusal(error.code, error.message);
    throw error;
  }
}

export function refusal(code: string, message: string): Verdict {
  return { valid: false, causes: [{ code, message }] };
}

/** Whether the header is the signature of this request, whatever its age. This costs one hash. */
export function isSignedAsItIs(
  secret: string,
  request: Pick<SentRequest, 'method' | 'url' | 'body' | 'signatures'>,
): boolean {
  try {
    verifyRequest(secret, request.url, signedBodyOf(request), request.signatures, { toleranceMs: Infinity });
    return true;
  } catch (error) {
    if (error instanceof PxHmacError) return false;
    throw error;
  }
}

export const hasCause = ({ causes }: Verdict, code: string): boolean => causes.some((cause) => cause.code === code);

/** The causes that depend on the body's exact bytes, so that an inexact copy could also explain them. */
export const BODY_CAUSES = /^(body_(?!omitted)|json_escapes|text_encoding|url_encoding)/;

/** What the client should have signed, at its header's own timestamp. Undefined if that cannot be known. */
export function expectedMessage(secret: string, request: SentRequest): Message | undefined {
  const { url, signatures, problem, isBodyLost } = request;
  const timestamp = timestampIn(signatures[0] ?? '');
  if (timestamp === undefined || problem || isBodyLost) return undefined;
  // Uses timestamp 0, because the core may reject the client's timestamp, such as a fraction.
  const { partialUrl, message } = explainRequest(secret, url, signedBodyOf(request), 0);
  return { timestamp, partialUrl, body: message.slice(`0${partialUrl}`.length) };
}

export const joined = ({ timestamp, partialUrl, body }: Message): string => timestamp + partialUrl + body;
