// Turns fetch's arguments into the exact bytes that will be sent.

import { PxHmacError } from '../error.js';
import { bodyAsGiven, readRequest, serialise } from './body.js';
import type { Payload } from './bytes.js';
import type { Address } from './url.js';

export interface PreparedRequest {
  url: Address;
  init: RequestInit & { headers: Headers; body: Payload['content'] | null };
}

/** What a Request passes on to fetch, besides its URL and its body. */
const REQUEST_SETTINGS = [
  'cache',
  'credentials',
  'headers',
  'integrity',
  'keepalive',
  'method',
  'mode',
  'redirect',
  'referrer',
  'referrerPolicy',
  'signal',
  // Non-standard options of node-fetch, Node and Next.js.
  'agent',
  'dispatcher',
  'next',
];

export async function prepareRequest(
  url: Address,
  request: Request | undefined,
  given: RequestInit,
): Promise<PreparedRequest> {
  const init = mergeSettings(request, given);
  const headers = new Headers(init.headers);
  const content = given.body ?? bodyAsGiven(request);
  let body: Payload['content'] | null = null;
  if (content !== undefined && content !== null) {
    const payload = await serialise(content, init.signal);
    if (payload.type && needsType(headers, payload.type)) headers.set('content-type', payload.type);
    body = payload.content;
  } else if (request && content === undefined) {
    body = await readRequest(request, init.signal);
  }
  return { url, init: { ...init, headers, body } };
}

/** The Request's settings, overridden by those in `given`. */
function mergeSettings(request: Request | undefined, given: RequestInit): RequestInit {
  const init: RequestInit = { ...given };
  for (const name of REQUEST_SETTINGS) {
    const own: unknown = Reflect.get(given, name);
    const value = own === undefined ? request && settingOf(request, name) : own;
    if (value !== undefined) Reflect.set(init, name, value);
  }
  // A Service Worker receives 'navigate' requests, but scripts cannot create them. Fetch makes the same change.
  if (init.mode === 'navigate') init.mode = 'same-origin';
  if (init.mode === 'no-cors') {
    throw new PxHmacError(
      'invalid_option',
      "init.mode is 'no-cors', in which a browser drops the signature. Use 'cors'.",
    );
  }
  return init;
}

/** True if Content-Type is missing, or is multipart with no boundary: React Native apps rely on fetch to add it. */
function needsType(headers: Headers, type: string): boolean {
  const given = headers.get('content-type');
  return given === null || (given === 'multipart/form-data' && type.startsWith(given));
}

/** Node 20 and 22 keep the dispatcher under a symbol. */
function settingOf(request: Request, name: string): unknown {
  const symbol = Object.getOwnPropertySymbols(request).find((each) => each.description === name);
  return Reflect.get(request, name in request ? name : (symbol ?? name));
}
