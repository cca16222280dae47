import { diagnose, HEADER_NAME, PxHmacError, type VerifyOptions } from 'px-hmac';

export interface Verdict {
  valid: boolean;
  causes: { code: string; message: string }[];
}

/** As `diagnose`, but a header that is missing or cannot be read is one more cause. */
export function judge(
  secret: string,
  url: string,
  body: Uint8Array,
  header: string | undefined,
  options?: VerifyOptions,
): Verdict {
  if (header === undefined) return refusal('malformed_header', `The request has no ${HEADER_NAME} header.`);
  try {
    return diagnose(secret, url, body, header, options);
  } catch (error) {
    if (error instanceof PxHmacError && error.code === 'malformed_header') return refusal(error.code, error.message);
    throw error;
  }
}

export function refusal(code: string, message: string): Verdict {
  return { valid: false, causes: [{ code, message }] };
}
