import type { Bytes } from './text.js';

/** A request as it was sent. */
export interface SentRequest {
  url: string;
  body: Bytes;
  /** Each value of X-PX-Request-ID. There should be one. */
  signatures: string[];
  /** The same body with CRLF for LF, where copying has hidden which of the two was sent. */
  crlfBody?: Bytes | undefined;
  /** When it was sent, in milliseconds, if that was recorded. */
  sentAt?: number | undefined;
  /** What its reader should know about how it was read. */
  notes?: string[];
  /** What copying may have lost of the body without a trace. It matters only if the signature does not match. */
  losses?: string[];
  /** Why it cannot be checked, though other calls in the same paste may be. */
  problem?: string | undefined;
}
