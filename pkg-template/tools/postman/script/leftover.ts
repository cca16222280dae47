// Recognises a header from a copy of Paytronix's script that is still in the collection. Any other header is the user's own.

import { signedLength, signRequest } from '../../../library/sign.js';
import type { PostmanRequest, Variables } from './sandbox.js';

/** How long before px-hmac's script Paytronix's may have run. An older header may be a test of an expired one. */
const LONGEST_HEAD_START_MS = 10_000;

/**
 * Whether Paytronix's formula gives this header for the request as it is now, with this secret and a current time.
 * A request that was changed after it was signed may be a test of tampering, so its header does not count.
 */
export function isLeftover(header: string, request: PostmanRequest, variables: Variables, startedAt: number): boolean {
  // Newman 5 has no global Buffer or atob outside a script's own scope.
  // biome-ignore lint/style/useNodejsImportProtocol: Postman's `require` does not know the `node:` prefix.
  const { Buffer } = require('buffer');
  const timestamp = Number.parseInt(Buffer.from(header, 'base64').toString(), 10);
  const isCurrent = timestamp >= startedAt - LONGEST_HEAD_START_MS && timestamp <= Date.now();
  const url = variables.replaceIn(request.url.toString());
  if (!isCurrent || signedLength(url) < 0) return false;
  return header === signRequest(String(variables.get('hmac_secret')), url, String(request.body?.raw || ''), timestamp);
}
