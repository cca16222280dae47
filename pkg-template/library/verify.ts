import { tagOf, toBody, toMillis, toSecret, toUrl, wrongType } from './arguments.js';
import { checking } from './core/checking.js';
import { run } from './core/lazy-core.js';
import { type Source, TextSource } from './core/source.js';
import { refuseUnknown } from './options.js';
import type {
  Body,
  CauseCode,
  DiagnoseOptions,
  Diagnosis,
  ParsedHeader,
  ReceivedHeader,
  Secret,
  Verified,
  VerifyOptions,
} from './types.js';

const AS_IT_ARRIVED = 'Pass the raw body as it arrived, before any parser reads it. Re-serialising changes the bytes.';

/**
 * Reads a header's value, without checking its signature.
 *
 * @throws {PxHmacError} `malformed_header`, for anything but canonical base64 and digits
 * @example
 * parseHeader(signRequest('made-up-secret', '/api/v1/menu', '', 1583254634525)).timestamp;
 * // => 1583254634525
 */
export function parseHeader(header: ReceivedHeader): ParsedHeader {
  const source = toHeader(header);
  const [timestamp, mac] = run(checking, (core) => core.parseHeader(source));
  return { timestamp, mac };
}

/**
 * Checks a header against a request as it arrived, in constant time. It throws unless the header is valid.
 *
 * @param secret Pass several during a secret rotation.
 * @throws {PxHmacError} `malformed_header`, `signature_mismatch`, `timestamp_out_of_range`, or a bad argument's code
 * @example
 * const header = signRequest('new', '/api/v1/orders', '{}');
 * verifyRequest(['old', 'new'], '/api/v1/orders', '{}', header).secretIndex;
 * // => 1
 */
export function verifyRequest(
  secret: Secret | readonly Secret[],
  url: string | URL | undefined,
  body: Body,
  header: ReceivedHeader,
  options?: VerifyOptions,
): Verified {
  const secrets = Array.from(Array.isArray(secret) ? secret : [secret], toSecret);
  const request = [secrets, toUrl(url), toBody(body, AS_IT_ARRIVED), toHeader(header), ...toClock(options)] as const;
  const [timestamp, secretIndex] = run(checking, (core) => core.verifyRequest(...request));
  return { timestamp, secretIndex };
}

/**
 * Says why a header is refused, by signing the request again as a mistaken client would have.
 * Pass the URL and the body as they were sent.
 *
 * @throws {PxHmacError} `malformed_header` if no timestamp and MAC can be read from it, or a bad argument's code
 * @example
 * const header = signRequest('made-up-secret', '/api/v1/menu');
 * diagnose('made-up-secret', '/api/v1/menu?key=k', '', header).causes[0].code;
 * // => 'query_omitted'
 */
export function diagnose(
  secret: Secret,
  url: string | URL | undefined,
  body: Body,
  header: ReceivedHeader,
  options?: DiagnoseOptions,
): Diagnosis {
  const request = [
    toSecret(secret),
    toUrl(url),
    toBody(body, AS_IT_ARRIVED),
    toHeader(header),
    ...toClock(options, 'signed'),
  ] as const;
  const signed = toSigned(options?.signed);
  const found = run(checking, (core) => core.diagnose(...request, signed));
  return { valid: found.length === 0, causes: found.map(([code, message]) => ({ code: code as CauseCode, message })) };
}

function toHeader(given: unknown): Source {
  const header: unknown = Array.isArray(given) && given.length === 1 ? given[0] : given;
  if (typeof header === 'string') return new TextSource(header);
  throw wrongType('malformed_header', 'header must be a string', header, 'Pass the one value of X-PX-Request-ID.');
}

function toSigned(signed: unknown): Source | undefined {
  if (signed === undefined || signed === null) return undefined;
  try {
    return toBody(signed);
  } catch {
    const advice = 'Pass the message that the client gave to the HMAC.';
    throw wrongType('invalid_option', 'options.signed must be a string or bytes', signed, advice);
  }
}

function toClock(
  options: VerifyOptions | undefined,
  ...otherNames: string[]
): [now: number, toleranceMs: number | undefined] {
  // A caller who passes a Date or a number means `now`, which would be silently ignored.
  if (tagOf(options ?? {}) !== 'Object') {
    throw wrongType('invalid_option', 'options must be an object', options, 'Pass { now, toleranceMs }.');
  }
  refuseUnknown(options ?? {}, ['now', 'toleranceMs', ...otherNames]);
  const { now, toleranceMs } = options ?? {};
  if (toleranceMs !== undefined && typeof toleranceMs !== 'number') {
    throw wrongType('invalid_option', 'options.toleranceMs must be a number', toleranceMs, 'Pass milliseconds.');
  }
  return [toMillis(now, 'options.now', 'invalid_option'), toleranceMs];
}
