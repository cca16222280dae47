// Checks each argument's type, which wasm-bindgen's glue does not do. The Rust core checks the values.

import { BytesSource, type Source, TextSource } from './core/source.js';
import { type ErrorCode, PxHmacError } from './error.js';

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** JSON.stringify would empty other objects, such as a form or a Map, and the empty body would be validly signed. */
export function isPlainData(value: unknown): boolean {
  const parent = Object.getPrototypeOf(Object(value));
  return Array.isArray(value) || (tagOf(value) === 'Object' && !(parent && Object.getPrototypeOf(parent)));
}

/** Names the type that was given, and never its contents. */
export function wrongType(code: ErrorCode, expected: string, value: unknown, advice: string): PxHmacError {
  const tag = tagOf(value);
  const actual = typeof value === 'object' && value !== null ? tag : tag.toLowerCase();
  return new PxHmacError(code, `${expected}, but got ${actual}. ${advice}`);
}

/** Accepts buffers from any realm, unlike `instanceof`. Undefined for other types and for a detached buffer. */
function toSource(value: unknown, code?: ErrorCode): Source | undefined {
  if (typeof value === 'string') return new TextSource(value);
  try {
    const view = ArrayBuffer.isView(value) ? value : new DataView(value as ArrayBuffer);
    // A typed array whose buffer has shrunk reads as empty, but its methods throw.
    if (view.byteLength === 0) (view as Partial<Uint8Array>).keys?.();
    return new BytesSource(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), code);
  } catch {
    return undefined;
  }
}

export function toSecret(secret: unknown): Source {
  const source = toSource(secret, 'invalid_secret');
  if (source) return source;
  const advice = 'Check that the variable it comes from is set.';
  throw wrongType('invalid_secret', 'secret must be a string or a Uint8Array', secret, advice);
}

export function urlText(
  url: unknown,
  name: string,
  code: ErrorCode,
  advice = 'Check the variable that it comes from.',
): string {
  const text = typeof url === 'string' ? url : (url as URL | undefined)?.href;
  if (typeof text === 'string') return text;
  throw wrongType(code, `${name} must be a string or a URL`, url, advice);
}

export function toUrl(url: unknown): Source {
  return new TextSource(urlText(url, 'url', 'invalid_url', 'Pass the URL as it is sent.'));
}

export function toBody(body: unknown, advice?: string): Source {
  const source = toSource(body ?? '');
  if (source) return source;
  const usualAdvice = isPlainData(body)
    ? 'Stringify it once (JSON.stringify), and send that same string.'
    : 'Pass the exact text or bytes that you send. For a form, a Blob or a stream, use createSignedFetch.';
  throw wrongType('invalid_body', 'body must be a string, or bytes that are not detached', body, advice ?? usualAdvice);
}

/** Converts a time to a number. The core checks the range. */
export function toMillis(time: unknown, name = 'timestamp', code: ErrorCode = 'invalid_timestamp'): number {
  if (typeof time === 'number') return time;
  if (time === undefined || time === null) return Date.now();
  if (typeof time === 'bigint' || (typeof time === 'string' && /^\d+$/.test(time))) return Number(time);
  try {
    return Date.prototype.getTime.call(time);
  } catch {
    throw wrongType(
      code,
      `${name} must be milliseconds: a number, a bigint, digits or a Date`,
      time,
      'Use Date.now().',
    );
  }
}
