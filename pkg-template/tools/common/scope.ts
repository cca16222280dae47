// Which requests a tool's script signs.

import { isApiCall } from '../../shared/api-call.js';
import { type Header, isOff, isSignature } from './headers.js';
import { allowsHost, hostName } from './hosts.js';

export interface Candidate {
  /** The enabled headers, with their variables filled in. */
  headers: Header[];
  /** The variable hmac_hosts, filled in. */
  hosts: unknown;
  /** Undefined if it depends on a variable that scripts cannot read. */
  origin: string | undefined;
  /** The path and the query, likewise. */
  target: string | undefined;
}

export interface Unsigned {
  /** Follows the word "because". */
  reason: string;
  /** Set if the host is the reason. Unlike the other reasons, the user may not have meant that one. */
  host?: string;
}

export const UNREAD_VARIABLE = /\{\{[^{}]+\}\}|<<[^<>]+>>/;

/** Undefined if the request is to be signed. Otherwise it is sent as it is. */
export function whyUnsigned({ headers, hosts, origin, target }: Candidate): Unsigned | undefined {
  if (headers.some(isOff)) return { reason: 'it has the header "px-hmac: off"' };
  if (target !== undefined && !isApiCall(target)) return { reason: 'its URL has no /api/v1' };
  // It may be a test of a bad signature, which a valid one would turn into a real order.
  if (headers.some(isSignature)) return { reason: 'it has its own X-PX-Request-ID' };

  const listed = String(hosts ?? '');
  if (UNREAD_VARIABLE.test(listed)) throw new Error('hmac_hosts has a variable that a script cannot read. Set it.');
  if (origin === undefined || allowsHost(listed, origin)) return undefined;
  const host = hostName(origin);
  return { reason: `the variable hmac_hosts does not name its host, ${host}`, host };
}

export function unsignedMessage({ reason }: Unsigned): string {
  return `px-hmac does not sign this request, because ${reason}.`;
}
