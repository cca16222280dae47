// Sends through the global fetch of the moment, so that a test's stub gets the request. That fetch may be a signed fetch,
// or a wrapper around one. The request then comes back, and is recognised by its signature, which any wrapper keeps.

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
 * If these arguments are a signed request that has come back, returns the call to make. That is the call as it left, since
 * the wrapper has had its turn before signing. Twins signed in the same millisecond cannot be told apart, and go as they came.
 */
export function returningCall(input: RequestInfo | URL, init: RequestInit | undefined): Call | undefined {
  const inFlight = callsInFlight();
  const headers = init?.headers ?? (input as Request | undefined)?.headers;
  const calls = inFlight.size > 0 && headers ? inFlight.get(new Headers(headers).get(HEADER_NAME)) : undefined;
  return calls && (calls.length === 1 ? calls[0] : ([input, init] as Call));
}
