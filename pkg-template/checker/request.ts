import type { Bytes } from '../shared/text.js';

/** A request as it was sent. */
export interface SentRequest {
  url: string;
  body: Bytes;
  /** Each value of X-PX-Request-ID. There should be one. */
  signatures: string[];
  /** The name of a header that looks like a misspelling of X-PX-Request-ID. */
  misnamed?: string | undefined;
  /** Whether the headers show that Postman or Newman sent the request. */
  isFromPostman?: boolean;
  /** When the request was sent, in milliseconds since 1970, and where that time came from. */
  sentAt?: { time: number; source: string } | undefined;
  /** Notes for the user on how the paste was interpreted. */
  notes?: string[];
  /** Ways in which copying may have changed the body undetectably. Shown only if the signature does not match. */
  losses?: string[];
  /** True if the paste omits the body, and `body` is a placeholder. */
  isBodyLost?: boolean;
  /** Why this request cannot be checked. Other requests in the same paste may still be checked. */
  problem?: string | undefined;
}
