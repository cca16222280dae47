import { signsBody } from '../../shared/api-call.js';
import { toSecret, wrongType } from '../arguments.js';
import { PxHmacError } from '../error.js';
import { refuseUnknown } from '../options.js';
import { HEADER_NAME, signRequest } from '../sign.js';
import type { Secret } from '../types.js';
import { bytesOf } from './bytes.js';
import { returningCall, type Send, sendAndTrack } from './global-fetch.js';
import { adaptToPolyfill, isPolyfill } from './polyfill.js';
import { type PreparedRequest, prepareRequest } from './prepare.js';
import { checkNotFollowed, sendAndFollow } from './redirect.js';
import { parseBaseUrl, resolveUrl } from './url.js';

export interface SignedFetchOptions {
  /** Must not be empty. Bytes are copied. */
  secret: Secret;
  /** A path such as `/orders/7` is appended to it, and a URL of any other origin is refused. */
  baseUrl?: string | URL | undefined;
  /** The fetch that sends the request. It must honour `redirect: 'manual'`. Default: the global fetch at that moment. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** The time in milliseconds, for an app that corrects a wrong clock. Default: `Date.now`. */
  now?: (() => number | bigint) | undefined;
}

/**
 * Returns a drop-in `fetch`. It serialises the URL and the body once, signs them, and sends those same bytes.
 * If it cannot sign a request, or cannot follow a redirect safely, it rejects with a {@link PxHmacError}. The error's
 * `requestSent` tells the two apart.
 *
 * @example
 * const api = createSignedFetch({ secret: 'made-up-secret', baseUrl: 'http://127.0.0.1:8787/api/v1' });
 * const response = await api('/orders?key=k', { method: 'POST', body: '{"id":7}' });
 */
export function createSignedFetch(options: SignedFetchOptions): typeof fetch {
  if (typeof options !== 'object' || options === null) {
    throw wrongType('invalid_option', 'options must be an object', options, 'Pass { secret, baseUrl }.');
  }
  refuseUnknown(options, ['secret', 'baseUrl', 'fetch', 'now']);
  if (toSecret(options.secret).maxBytes === 0) {
    throw new PxHmacError('invalid_secret', 'secret is empty. Check that the variable it comes from is set.');
  }
  // A copy, since the owner of the bytes may wipe them.
  const secret = typeof options.secret === 'string' ? options.secret : bytesOf(options.secret);
  const base = options.baseUrl === undefined ? undefined : parseBaseUrl(options.baseUrl);
  const ownFetch = options.fetch ?? undefined;
  if (ownFetch !== undefined) toFunction('fetch', ownFetch);
  // If the global fetch is this function, or wraps it, a signed request comes back here. This fetch then sends it.
  const fetchBeforeUs = ownFetch ?? globalThis.fetch;
  const now = toFunction('now', options.now ?? (() => Date.now()));

  return async (input, init) => {
    const returning = returningCall(input, init);
    if (returning) return toFunction<Send>('fetch', fetchBeforeUs)(...returning);

    const send = toFunction<Send>('fetch', ownFetch ?? globalThis.fetch);
    let isSent = false;
    const signAndSend = async ({ url, init }: PreparedRequest): Promise<Response> => {
      const headers = new Headers(init.headers);
      const body = signsBody(init.method ?? 'GET') ? init.body : null;
      headers.set(HEADER_NAME, signRequest(secret, url.target, body, Math.floor(Number(now() ?? Number.NaN))));
      const call = [url.origin + url.target, { ...init, headers }] as const;
      const response = await (ownFetch ? send(...call) : sendAndTrack(send, ...call));
      isSent = true;
      checkNotFollowed(response, url);
      return response;
    };

    const request = typeof (input as Request | undefined)?.url === 'string' ? (input as Request) : undefined;
    const first = await prepareRequest(resolveUrl(request?.url ?? input, base), request, init ?? {});
    if (isPolyfill(send)) adaptToPolyfill(first);
    try {
      return await sendAndFollow(first, signAndSend);
    } catch (error) {
      if (isSent && error instanceof PxHmacError) error.requestSent = true;
      throw error;
    }
  };
}

function toFunction<F>(name: string, value: F | undefined): F {
  if (typeof value === 'function') return value;
  throw wrongType('invalid_option', `options.${name} must be a function`, value, 'Pass the function, not its result.');
}
