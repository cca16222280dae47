// React Native's fetch is the whatwg-fetch polyfill over a native HTTP client. Both depart from the standard.

import { PxHmacError } from '../error.js';
import type { PreparedRequest } from './prepare.js';

/** A wrapper around fetch hides its `polyfill` property, so the global Request is checked too. */
export function isPolyfill(send: object): boolean {
  return 'polyfill' in send || (typeof Request === 'function' && '_initBody' in Request.prototype);
}

export function adaptToPolyfill({ init }: PreparedRequest): void {
  const { body, cache, headers } = init;
  if (cache === 'no-store' || cache === 'no-cache') {
    // In these modes the polyfill appends `_=TIME` to the URL after it is signed. Use Cache-Control instead.
    delete init.cache;
    if (!headers.has('cache-control'))
      headers.set('cache-control', cache === 'no-cache' ? cache : 'no-cache, no-store');
  }
  if (!body) return;

  // Android does not send a body without a Content-Type.
  if (!headers.has('content-type')) headers.set('content-type', 'application/octet-stream');
  const [first, second] = new Uint8Array(body);
  if (headers.get('content-encoding') === 'gzip' && !(first === 0x1f && second === 0x8b)) {
    const reason = 'With Content-Encoding: gzip, React Native on iOS compresses the body after it is signed.';
    throw new PxHmacError('invalid_body', `${reason} Compress it first, or leave that header out.`);
  }
}
