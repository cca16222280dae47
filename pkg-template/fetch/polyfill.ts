// React Native's fetch is the polyfill whatwg-fetch, which departs from the standard.

/** Its Request keeps the body as it was given, and cannot read every kind. Undefined for any other Request. */
export function bodyAsGiven(request: Request | undefined): BodyInit | null | undefined {
  return request && '_bodyInit' in request ? (request._bodyInit as BodyInit | undefined) || null : undefined;
}

/** For these cache modes it adds `_=TIME` to a URL that is already signed. A header asks for the same. */
export function avoidCacheParameter(init: RequestInit & { headers: Headers }, send: object): void {
  const { cache, headers } = init;
  if (cache !== 'no-store' && cache !== 'no-cache') return;
  // A wrapper around fetch hides its mark, so the host's Request is asked too.
  const probe = 'http://probe.invalid/';
  if (!('polyfill' in send) && new Request(probe, { cache }).url === probe) return;

  delete init.cache;
  if (!headers.has('cache-control')) headers.set('cache-control', cache === 'no-cache' ? cache : 'no-cache, no-store');
}
