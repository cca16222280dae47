/**
 * What kind of thing went wrong. These names are stable.
 *
 * - `invalid_secret`: the secret is missing, is not a string or bytes, or is empty where that is not allowed.
 * - `invalid_url`: the URL cannot be parsed or has no `/api/v1`. A redirect to such a URL gives this code too.
 * - `invalid_body`: the body is of a type that cannot be signed, or could not be read.
 * - `invalid_timestamp`: the time is not a whole number of milliseconds from 0 to 2^53-1.
 * - `invalid_option`: an option has the wrong type or value.
 * - `malformed_header`: the header is missing or repeated, or is not in the scheme's format.
 * - `signature_mismatch`: the header was not made from this secret, URL and body.
 * - `timestamp_out_of_range`: the signature matches, but is too old or too far in the future.
 * - `foreign_origin`: the URL, or a redirect, could take the signature to another origin.
 * - `wasm_unavailable`: WebAssembly cannot start here. Import `px-hmac/nowasm` instead.
 * - `engine_failed`: the runtime interrupted the call, for example on a stack overflow. The next call starts afresh.
 */
export type ErrorCode =
  | 'invalid_secret'
  | 'invalid_url'
  | 'invalid_body'
  | 'invalid_timestamp'
  | 'invalid_option'
  | 'malformed_header'
  | 'signature_mismatch'
  | 'timestamp_out_of_range'
  | 'foreign_origin'
  | 'wasm_unavailable'
  | 'engine_failed';

/**
 * The error that px-hmac throws. Its message says what to change, and never quotes a secret, a query or a body.
 *
 * @example
 * try {
 *   signRequest('made-up-secret', '/menu');
 * } catch (error) {
 *   if (!(error instanceof PxHmacError) || error.code !== 'invalid_url') throw error;
 * }
 */
export class PxHmacError extends Error {
  override name = 'PxHmacError';
  /** The kind of error, for programs. {@link ErrorCode} describes each. */
  readonly code: ErrorCode;
  /** True if the request had already been sent when the error arose. The server may have acted on it, so do not retry. */
  requestSent = false;
  /** The runtime's own error, if one led to this one. */
  declare cause?: unknown;

  constructor(code: ErrorCode, message: string, options?: { cause: unknown }) {
    super(message);
    // Older runtimes do not take a cause in the constructor.
    if (options) this.cause = options.cause;
    this.code = code;
    Object.defineProperty(this, Symbol.for('PxHmacError'), { value: true });
  }

  /** One program may load this class several times: by import, by require, and from `px-hmac/nowasm`. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` is the right side of `instanceof`, which may be a subclass.
    if (this !== PxHmacError) return Object.prototype.isPrototypeOf.call(this.prototype, Object(value));
    return Symbol.for('PxHmacError') in Object(value);
  }
}
