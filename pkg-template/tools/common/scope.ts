// Which requests a tool's script signs.

import { isApiCall } from '../../shared/api-call.js';
import { type Header, whyLeftAlone } from './headers.js';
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
  /** Set if the default list of hosts is the reason. Unlike the other reasons, the user did not choose that one. */
  host?: string;
}

export const UNREAD_VARIABLE = /\{\{[^{}]+\}\}|<<[^<>]+>>/;

/** Undefined if the request is to be signed. Otherwise it is sent as it is. */
export function whyUnsigned({ headers, hosts, origin, target }: Candidate): Unsigned | undefined {
  const reason = whyLeftAlone(headers);
  if (reason) return { reason };
  if (target !== undefined && !isApiCall(target)) return { reason: 'its URL has no /api/v1' };

  const listed = String(hosts ?? '');
  if (UNREAD_VARIABLE.test(listed)) throw new Error('hmac_hosts has a variable that a script cannot read. Set it.');
  if (origin === undefined || allowsHost(listed, origin)) return undefined;
  const host = hostName(origin);
  return { reason: `the variable hmac_hosts does not name its host, ${host}`, ...(!listed.trim() && { host }) };
}

export function unsignedMessage({ reason }: Unsigned): string {
  return `px-hmac does not sign this request, because ${reason}.`;
}
