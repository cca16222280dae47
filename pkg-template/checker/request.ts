import type { Bytes } from '../shared/text.js';

/** A request as it was sent. */
export interface SentRequest {
  url: string;
  body: Bytes;
  /** Each value of X-PX-Request-ID. There should be one. */
  signatures: string[];
  /** A header's name that is nearly X-PX-Request-ID. */
  misnamed?: string | undefined;
  /** Whether its headers show that Postman or Newman sent it. */
  isFromPostman?: boolean;
  /** When it was sent, in milliseconds, and what recorded that. */
  sentAt?: { time: number; source: string } | undefined;
  /** What its reader should know about how it was read. */
  notes?: string[];
  /** What copying may have lost of the body without a trace. It matters only if the signature does not match. */
  losses?: string[];
  /** Its body only stands in for one that the paste lacks. */
  isBodyLost?: boolean;
  /** Why it cannot be checked, though other calls in the same paste may be. */
  problem?: string | undefined;
}
