import { toBody, toMillis, toSecret, toUrl } from './arguments.js';
import { checking } from './core/checking.js';
import { run } from './core/lazy-core.js';
import type { Body, Explanation, Secret, Timestamp } from './types.js';

/**
 * Signs as `signRequest` does, and returns each stage.
 *
 * @example
 * explainRequest('made-up-secret', '/api/v1/menu?key=k', '', 1583254634525).message;
 * // => '1583254634525/menu?key=k'
 */
export function explainRequest(secret: Secret, url: string | URL, body?: Body, ts?: Timestamp): Explanation {
  const request = [toSecret(secret), toUrl(url), toBody(body), toMillis(ts)] as const;
  const [partialUrl, message, mac, envelope, header] = run(checking, (core) => core.explainRequest(...request));
  // Adding 0 turns -0, which is signed as 0, into 0.
  return { timestamp: request[3] + 0, partialUrl, message, mac, envelope, header };
}
