// Sends through the global fetch of the moment, so that a test's stub gets the request. That fetch may be a signed fetch,
// or a wrapper around one. The request then comes back, and is recognised by its signature, which any wrapper keeps.

import { API_PREFIX } from '../../shared/api-call.js';
import { HEADER_NAME } from '../sign.js';

export type Send = (url: string, init: RequestInit) => Promise<Response>;
type Call = [url: string, init: RequestInit];

/** By signature. It is global because hot reloading can leave signed fetches from two copies of this module. */
function callsInFlight(): Map<string | null, Call[]> {
  const [holder, key] = [Object(globalThis), Symbol.for('px-hmac calls in flight')];
  holder[key] ??= new Map();
  return holder[key];
}

export async function sendAndTrack(send: Send, url: string, init: RequestInit): Promise<Response> {
  const inFlight = callsInFlight();
  const signature = new Headers(init.headers).get(HEADER_NAME);
  const calls = inFlight.get(signature) ?? [];
  const call: Call = [url, init];
  calls.push(call);
  inFlight.set(signature, calls);
  try {
    // The headers are copied, because a wrapper may edit them.
    return await send(url, { ...init, headers: new Headers(init.headers) });
  } finally {
    calls.splice(calls.indexOf(call), 1);
    if (calls.length === 0) inFlight.delete(signature);
  }
}

/**
 * If these arguments carry the signature of a request in flight, returns the call to make. For that same request, it is the
 * original call, because the wrapper already ran before signing. Any other request, or one of two that match, goes unchanged.
 */
export function returningCall(input: RequestInfo | URL, init: RequestInit | undefined): Call | undefined {
  const inFlight = callsInFlight();
  const request: Partial<Request> = Object(input);
  const headers = init?.headers ?? request.headers;
  const calls = inFlight.size > 0 && headers ? inFlight.get(new Headers(headers).get(HEADER_NAME)) : undefined;
  if (!calls) return undefined;
  const route = routeOf(request.url ?? String(input), init?.method ?? request.method);
  const [original, twin] = calls.filter(([url, { method }]) => routeOf(url, method) === route);
  return original && !twin ? original : ([input, init] as Call);
}

/** A wrapper may change a request's origin or its query, but another method or path makes it another request. */
function routeOf(url: string, method = 'GET'): string {
  return `${method.toUpperCase()} ${url.slice(url.indexOf(API_PREFIX)).replace(/[?#].*/, '')}`;
}
