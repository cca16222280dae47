/** The API key's secret. Text is used as UTF-8, and is never decoded from hex or base64. */
export type Secret = string | Uint8Array;

/** The body exactly as it is sent. Text is signed as UTF-8. No body, `null` and `''` are the same. */
export type Body = string | ArrayBuffer | ArrayBufferView | null | undefined;

/** Whole milliseconds since 1970, from 0 to 2^53-1. A string holds decimal digits only. */
export type Timestamp = number | bigint | string | Date;

/** The stages of a signature. It holds the query and the body, so keep it out of logs. */
export interface Explanation {
  timestamp: number;
  /** What follows `/api/v1` in the URL. */
  partialUrl: string;
  /** The timestamp, `partialUrl` and the body. Bytes that are not UTF-8 show as U+FFFD, but are signed as they are. */
  message: string;
  /** HMAC-SHA256 of the message, in base64. */
  mac: string;
  /** `timestamp;mac` */
  envelope: string;
  /** The envelope in base64: the value to send. */
  header: string;
}

/** Signs a body that comes in pieces. */
export interface Signer {
  /** Adds the next piece. A character may be split between two pieces. */
  update(chunk: Body): this;
  /** Ends the body, and returns the header's value. The signer cannot be used after that. */
  finish(): string;
}

/** The value of `X-PX-Request-ID`, as a server's framework gives it. One that is missing or repeated is refused. */
export type ReceivedHeader = string | readonly string[] | null | undefined;

/** What a header holds. */
export interface ParsedHeader {
  timestamp: number;
  /** In base64. */
  mac: string;
}

export interface VerifyOptions {
  /** The time with which the header's timestamp is compared. Default: now. */
  now?: Timestamp | undefined;
  /** How far from `now` the timestamp may be, either way. Default: five minutes. `Infinity` accepts any time. */
  toleranceMs?: number | undefined;
}

export interface DiagnoseOptions extends VerifyOptions {
  /** The whole message that the client's code gave to the HMAC, as text or bytes. It is compared with this request's. */
  signed?: Body;
}

/** What a valid header proves. */
export interface Verified {
  timestamp: number;
  /** Which of the secrets signed it. */
  secretIndex: number;
}

/** A kind of mistake. These names are stable. */
export type CauseCode =
  | 'prefix_signed'
  | 'full_url_signed'
  | 'query_omitted'
  | 'url_encoding'
  | 'body_omitted'
  | 'body_whitespace'
  | 'body_line_ends'
  | 'secret_whitespace'
  | 'secret_decoded'
  | 'mac_in_hex'
  | 'envelope_not_encoded'
  | 'timestamp_in_seconds'
  | 'clock_skew'
  | 'text_encoding'
  | 'json_escapes'
  | 'body_stringified'
  | 'query_changed'
  | 'url_slash'
  | 'base64_form'
  | 'hash_misused'
  | 'message_layout'
  | 'secret_mixup'
  | 'timestamp_format'
  | 'timestamp_differs'
  | 'message_differs'
  | 'unknown';

/** One reason why a header is refused. */
export interface Cause {
  code: CauseCode;
  /** What the client did, and what to change. */
  message: string;
}

export interface Diagnosis {
  valid: boolean;
  /** Empty for a valid header. */
  causes: Cause[];
}
