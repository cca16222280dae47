import { decoder } from 'core:utf8';
import { toBody, toMillis, toSecret, toUrl } from './arguments.js';
import { run } from './core/lazy-core.js';
import { signing } from './core/signing.js';
import type { Body, Secret, Timestamp } from './types.js';

/** The name of the HTTP header that carries the signature. */
export const HEADER_NAME = 'X-PX-Request-ID';

/**
 * The value of `X-PX-Request-ID` for one request, exactly as Paytronix's script makes it.
 * Nothing is encoded or normalised, so pass the URL and the body as they are sent.
 *
 * @param url Any text with `/api/v1` in it. What follows that is signed.
 * @param ts Default: now.
 * @throws {PxHmacError} `invalid_secret`, `invalid_url`, `invalid_body` or `invalid_timestamp`
 * @example
 * const header = signRequest('made-up-secret', '/api/v1/orders?key=k', '{"id":7}');
 */
export function signRequest(secret: Secret, url: string | URL, body?: Body, ts?: Timestamp): string {
  const [key, target, content, millis] = [toSecret(secret), toUrl(url), toBody(body), toMillis(ts)];
  return run(signing, (core) => core.signRequest(key, target, content, millis, decoder));
}

/** How many bytes at a URL's end are signed, or -1 if it cannot be signed. */
export function signedLength(url: string): number {
  return run(signing, (core) => core.signedLength(toUrl(url)));
}
