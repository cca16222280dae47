// Serialises each kind of body as a browser's fetch does. The runtime's Response is used only for streams, since
// WebKit's cannot read a form with a file, and React Native's turns unsupported types into "[object …]".

import type { Bytes } from '../../shared/text.js';
import { encodeFormValue } from '../../shared/url/normalise.js';
import { isPlainData, tagOf, wrongType } from '../arguments.js';
import { PxHmacError } from '../error.js';
import { bytesOf, isA, join, type Payload, readBlob } from './bytes.js';
import { isForm, serialiseForm } from './form.js';

type Signal = AbortSignal | null | undefined;

const PLACEHOLDER = /^\[object [\w ]+\]$/;

export async function serialise(body: unknown, signal: Signal): Promise<Payload> {
  if (ArrayBuffer.isView(body) || tagOf(body).endsWith('ArrayBuffer')) return { content: bytesOf(body) };
  if (isA(body, 'URLSearchParams')) {
    const pairs = Array.from(body, (pair) => pair.map((text) => encodeFormValue(String(text))).join('='));
    return { content: bytesOf(pairs.join('&')), type: 'application/x-www-form-urlencoded;charset=UTF-8' };
  }
  if (isForm(body)) return serialiseForm(body);
  if (isA(body, 'Blob') || isA(body, 'File')) return { content: await readBlob(body), type: body.type };
  if (isStream(body)) return { content: await readStream(body, signal) };
  if (hasText(body)) return { content: String(body), type: 'text/plain;charset=UTF-8' };
  throw wrongType('invalid_body', 'init.body must be text, bytes, a form, a Blob or a stream', body, adviceFor(body));
}

/** Node also takes its own streams, and any other async iterable. */
function isStream(body: unknown): body is ReadableStream {
  return 'getReader' in Object(body) || Symbol.asyncIterator in Object(body);
}

/**
 * Fetch converts any other value to a string. Allow that only where it makes sense, as for a number, a Date or a URL.
 */
function hasText(body: unknown): boolean {
  return typeof body === 'string' || !(/Object|Array|Function/.test(tagOf(body)) || PLACEHOLDER.test(String(body)));
}

function adviceFor(body: unknown): string {
  if ('then' in Object(body)) return 'Await it first.';
  if ('getBoundary' in Object(body)) {
    return 'Fetch cannot read the form-data package. Use the global FormData, or pass getBuffer() and getHeaders().';
  }
  if ('uri' in Object(body)) return 'If it names a file, as in React Native, read the file first and pass its bytes.';
  return isPlainData(body)
    ? 'Stringify it (JSON.stringify), and set Content-Type.'
    : 'Convert its contents to one of those.';
}

async function readStream(stream: ReadableStream, signal: Signal): Promise<Bytes> {
  const carrier = new Response(stream);
  const bytes = carrier.body ? await readAll(carrier, signal) : undefined;
  if (bytes && !isPlaceholder(bytes)) return bytes;
  const advice = 'Read it first, and pass the text or the bytes.';
  throw new PxHmacError('invalid_body', `init.body is a stream of a kind that this runtime cannot read. ${advice}`);
}

/** The original body of a React Native Request, whose methods cannot read every type. Undefined for other Requests. */
export function bodyAsGiven(request: Request | undefined): BodyInit | null | undefined {
  return request && '_bodyInit' in request ? (request._bodyInit as BodyInit | undefined) || null : undefined;
}

export async function readRequest(request: Request, signal: Signal): Promise<Bytes | null> {
  if (request.body === null) return null;
  if (request.bodyUsed || request.body?.locked) {
    throw new PxHmacError(
      'invalid_body',
      "The Request's body has already been read. Pass a clone() that was made before that.",
    );
  }
  const isUnreadForm = request.headers.get('content-type')?.startsWith('multipart/form-data');
  const bytes = await readAll(request, signal).catch((cause: unknown) => {
    if (!isUnreadForm || signal?.aborted) throw cause;
    const reason = "The Request's form cannot be read, as happens in WebKit when it holds a file.";
    throw new PxHmacError('invalid_body', `${reason} Pass the form as init.body. In axios, set env.Request to null.`, {
      cause,
    });
  });
  if (isPlaceholder(bytes)) {
    const advice = adviceForPlaceholder(bytes);
    throw new PxHmacError('invalid_body', `The Request was given a body that fetch cannot serialise. ${advice}`);
  }
  // Firefox's Request has no `body`, so only reading it tells whether there is one.
  return bytes.byteLength > 0 ? bytes : null;
}

function adviceForPlaceholder(bytes: Bytes): string {
  return String.fromCharCode(...bytes).includes('FormData')
    ? 'Use the global FormData, not the form-data package. In axios, set env.FormData to it.'
    : 'Convert it to text or bytes, or await the promise, before you make the Request.';
}

function isPlaceholder(bytes: Bytes): boolean {
  return bytes.byteLength < 100 && PLACEHOLDER.test(String.fromCharCode(...bytes));
}

async function readAll(source: Request | Response, signal: Signal): Promise<Bytes> {
  if (!source.body?.getReader) return new Uint8Array(await source.arrayBuffer());
  const reader = source.body.getReader();
  // A stream may never end, so an abort has to stop the reading too.
  const cancel = (reason?: unknown): void => void reader.cancel(reason).catch(() => undefined);
  const onAbort = (): void => cancel(signal?.reason);
  if (signal?.aborted) onAbort();
  signal?.addEventListener('abort', onAbort);
  try {
    const chunks: Uint8Array[] = [];
    // Each chunk is copied at once, because a stream may refill the same buffer for the next one.
    for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(copyOfChunk(next.value));
    // A cancelled stream ends as if it were complete.
    if (signal?.aborted) throw signal.reason;
    return join(chunks);
  } catch (error) {
    cancel(error);
    throw error;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

function copyOfChunk(chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk) || typeof chunk === 'string') return bytesOf(chunk);
  throw wrongType('invalid_body', "each chunk of the body's stream must be bytes", chunk, 'Encode it first.');
}
