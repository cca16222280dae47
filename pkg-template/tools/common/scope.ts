// Which requests a tool's script signs.

import { isApiCall } from '../../shared/api-call.js';
import { allowsHost } from './hosts.js';
import { isOff } from './off.js';

export interface Candidate {
  /** The enabled headers, with their variables filled in. */
  headers: [name: unknown, value: unknown][];
  /** The variable hmac_hosts, filled in. */
  hosts: unknown;
  /** Undefined if it depends on a variable that scripts cannot read. */
  origin: string | undefined;
  /** The path and the query, likewise. */
  target: string | undefined;
}

export const UNREAD_VARIABLE = /\{\{[^{}]+\}\}|<<[^<>]+>>/;

/** Returns a console message if the request should be sent unsigned, or undefined to sign it. */
export function whyUnsigned({ headers, hosts, origin, target }: Candidate): string | undefined {
  const because = (reason: string): string => `px-hmac: ${reason}, so this request goes out unsigned.`;
  if (headers.some((header) => isOff(...header))) return because('signing is off');
  if (target !== undefined && !isApiCall(target)) return because('the URL has no /api/v1');

  const listed = String(hosts ?? '');
  if (UNREAD_VARIABLE.test(listed)) throw new Error('hmac_hosts has a variable that a script cannot read. Set it.');
  return origin === undefined || allowsHost(listed, origin) ? undefined : because('hmac_hosts does not name the host');
}
