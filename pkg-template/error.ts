/** What kind of thing went wrong. These names are stable. */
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

/** A refusal. Its message says what to change, and never quotes a secret, a query or a body. */
export class PxHmacError extends Error {
  override name = 'PxHmacError';
  /** The kind of refusal, for programs. */
  readonly code: ErrorCode;
  /** The host's own error, where one led to this. */
  declare cause?: unknown;

  constructor(code: ErrorCode, message: string, options?: { cause: unknown }) {
    super(message);
    // Older hosts do not take a cause in the constructor.
    if (options) this.cause = options.cause;
    this.code = code;
  }

  /** One program may load this class several times: by import, by require, and from `px-hmac/nowasm`. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (value as Error | undefined)?.name === 'PxHmacError';
  }
}
