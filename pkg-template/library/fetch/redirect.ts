// Fetch's rules for following a redirect, within one origin.

import { isApiCall } from '../../shared/api-call.js';
import { PxHmacError } from '../error.js';
import type { PreparedRequest } from './prepare.js';
import { type Address, leadsTo, resolveLocation } from './url.js';

const MOST_REDIRECTS = 20;
const STATUSES = [301, 302, 303, 307, 308];
const BODY_HEADERS = ['content-encoding', 'content-language', 'content-length', 'content-location', 'content-type'];

/** Follows redirects manually, because the runtime would forward the signature to any origin. */
export async function sendAndFollow(
  first: PreparedRequest,
  send: (request: PreparedRequest) => Promise<Response>,
): Promise<Response> {
  if ((first.init.redirect ?? 'follow') !== 'follow') return send(first);
  let next: PreparedRequest = { ...first, init: { ...first.init, redirect: 'manual' } };
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const response = await send(next);
    if (!isRedirect(response)) return hops ? Object.defineProperty(response, 'redirected', { value: true }) : response;
    response.body?.cancel?.().catch(() => undefined);
    next = redirected(next, response);
  }
  // A TypeError, as fetch throws.
  throw Object.assign(new TypeError(`The request was redirected more than ${MOST_REDIRECTS} times.`), {
    requestSent: true,
  });
}

function isRedirect(response: Response): boolean {
  return response.type === 'opaqueredirect' || (STATUSES.includes(response.status) && response.headers.has('location'));
}

/** React Native's fetch ignores `redirect: 'manual'`. Only the response's URL shows that it followed a redirect. */
export function checkNotFollowed(response: Response, sentTo: Address): void {
  if (response.redirected ?? (response.url && !leadsTo(response.url, sentTo))) {
    throw new PxHmacError(
      'foreign_origin',
      'The request was sent and redirected, and this fetch always follows redirects. The signature went along, perhaps to another origin. Call the final URL directly.',
    );
  }
}

/** The request that a redirect asks for. */
function redirected({ url: from, init }: PreparedRequest, response: Response): PreparedRequest {
  const location = response.headers.get('location');
  if (location === null) {
    throw new PxHmacError(
      'foreign_origin',
      'The request was sent and redirected, but a browser hides where it leads. The redirect was not followed, since the signature could reach another origin. Call the final URL directly.',
    );
  }
  const url = resolveLocation(location, from);
  if (!isApiCall(url.target)) {
    const advice = "It cannot be signed, so it was not followed. To get the redirect itself, pass redirect: 'manual'.";
    throw new PxHmacError('invalid_url', `The request was sent, and redirected to a URL with no /api/v1. ${advice}`);
  }
  const method = (init.method ?? 'GET').toUpperCase();
  const becomesGet = response.status === 303 ? method !== 'HEAD' : response.status < 303 && method === 'POST';
  if (!becomesGet) return { url, init };

  const headers = new Headers(init.headers);
  for (const name of BODY_HEADERS) headers.delete(name);
  return { url, init: { ...init, method: 'GET', headers, body: null } };
}
