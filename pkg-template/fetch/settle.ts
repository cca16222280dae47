// Turns fetch's arguments into the very bytes that will be sent.

import { wrongType } from '../arguments.js';
import { PxHmacError } from '../error.js';

export interface Settled {
  url: URL;
  init: RequestInit & { headers: Headers; body: ArrayBuffer | null };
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
] as const;

export async function settle(url: URL, request: Request | undefined, given: RequestInit): Promise<Settled> {
  const init: RequestInit = { ...given };
  for (const name of REQUEST_SETTINGS) {
    const value = given[name] === undefined ? request?.[name] : given[name];
    if (value !== undefined) Object.assign(init, { [name]: value });
  }
  if (init.mode === 'no-cors') {
    throw new PxHmacError(
      'invalid_option',
      "init.mode is 'no-cors', in which a browser drops the signature. Use 'cors'.",
    );
  }

  const headers = new Headers(init.headers);
  let body: ArrayBuffer | null = null;
  if (given.body !== undefined && given.body !== null) {
    // A Response serialises a body just as fetch does, and picks the boundary of a form once.
    const carrier = new Response(checkBody(given.body));
    const type = carrier.headers.get('content-type');
    if (type && !headers.has('content-type')) headers.set('content-type', type);
    body = await readAll(carrier, init.signal);
  } else if (request && request.body !== null) {
    // Firefox's Request has no `body`, so only reading it tells whether there is one.
    body = await readAll(request, init.signal);
    if (body.byteLength === 0) body = null;
  }
  return { url, init: { ...init, headers, body } };
}

/** Fetch would send a plain object as "[object Object]". */
function checkBody(body: BodyInit): BodyInit {
  const isPlain = /Object|\bArray\]/.test(Object.prototype.toString.call(body).slice(8));
  // Node's streams look plain too.
  if (!isPlain || Symbol.asyncIterator in (body as object)) return body;
  const advice = 'Stringify it (JSON.stringify), and set Content-Type.';
  throw wrongType('invalid_body', 'init.body must be text, bytes, a form, a Blob or a stream', body, advice);
}

async function readAll(source: Request | Response, signal: AbortSignal | null | undefined): Promise<ArrayBuffer> {
  if (!signal || source.bodyUsed || !source.body?.pipeThrough) return source.arrayBuffer();
  try {
    // A stream may never end, so an abort has to stop the reading too.
    return await new Response(source.body.pipeThrough(new TransformStream(), { signal })).arrayBuffer();
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  }
}
