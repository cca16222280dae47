// React Native's fetch is the whatwg-fetch polyfill over a native HTTP client. Both depart from the standard.

import { wellFormed } from '../../shared/url/encoding.js';
import { PxHmacError } from '../error.js';
import { bytesOf } from './bytes.js';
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
  if (body === null) return;
  init.body = typeof body === 'string' && !isSentAsUtf8(body, headers) ? bytesOf(body) : body;

  // Android does not send a body without a Content-Type.
  if (!headers.has('content-type')) headers.set('content-type', 'application/octet-stream');
  if (headers.get('content-encoding') === 'gzip' && !(body[0] === 0x1f && body[1] === 0x8b)) {
    const reason = 'With Content-Encoding: gzip, React Native on iOS compresses the body after it is signed.';
    throw new PxHmacError('invalid_body', `${reason} Compress it first, or leave that header out.`);
  }
}

/** Native code encodes a string in the Content-Type's charset, may compress it, and mangles a NUL or a lone surrogate. */
function isSentAsUtf8(text: string, headers: Headers): boolean {
  const hasOtherCharset = /charset=(?!"?utf-8\b)/i.test(headers.get('content-type') ?? '');
  return !hasOtherCharset && !headers.has('content-encoding') && !text.includes('\0') && wellFormed(text) === text;
}
