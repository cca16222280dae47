// React Native's fetch is the polyfill whatwg-fetch over a native sender. Both depart from the standard.

import { PxHmacError } from '../error.js';
import type { PreparedRequest } from './prepare.js';

/** A wrapper around fetch hides its mark, so the host's Request is asked too. */
export function isPolyfill(send: object): boolean {
  return 'polyfill' in send || (typeof Request === 'function' && '_initBody' in Request.prototype);
}

export function adaptToPolyfill({ init }: PreparedRequest): void {
  const { body, cache, headers } = init;
  if (cache === 'no-store' || cache === 'no-cache') {
    // For these it adds `_=TIME` to a URL that is already signed. A header asks for the same.
    delete init.cache;
    if (!headers.has('cache-control'))
      headers.set('cache-control', cache === 'no-cache' ? cache : 'no-cache, no-store');
  }
  if (!body) return;

  // Android sends no body that has no type.
  if (!headers.has('content-type')) headers.set('content-type', 'application/octet-stream');
  const [first, second] = new Uint8Array(body);
  if (headers.get('content-encoding') === 'gzip' && !(first === 0x1f && second === 0x8b)) {
    const reason = 'With Content-Encoding: gzip, React Native on iOS compresses the body after it is signed.';
    throw new PxHmacError('invalid_body', `${reason} Compress it first, or leave that header out.`);
  }
}
