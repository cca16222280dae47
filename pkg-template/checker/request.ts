import type { Bytes } from '../shared/text.js';
import type { Time } from './time.js';

/** A request as it was sent. */
export interface SentRequest {
  /** Empty if it is not known. */
  method: string;
  url: string;
  body: Bytes;
  /** Each value of X-PX-Request-ID. There should be one. */
  signatures: string[];
  /** The name of a header that looks like a misspelling of X-PX-Request-ID. */
  misnamed?: string | undefined;
  userAgent?: string | undefined;
  /** When the request was sent, and whether that time is its response's Date. */
  sentAt?: (Time & { isResponseDate?: boolean }) | undefined;
  /** Notes for the user on how the paste was interpreted. */
  notes?: string[];
  /** True if the paste omits the body, and `body` is a placeholder. */
  isBodyLost?: boolean;
  /** Why the browser never sent this request. */
  blocked?: string | undefined;
  /** Why this request cannot be checked. Other requests in the same paste may still be checked. */
  problem?: string | undefined;
}
