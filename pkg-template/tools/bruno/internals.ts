// The undocumented behaviour of Bruno that we rely on. Tested in Bruno's command line 4.3.0, in both sandboxes.
//
// One more case is in developer-mode.ts, which reads and changes `req.req`, the request that Bruno hands to its HTTP client.
// If Bruno hides that object, the script works as in safe mode. If its fields change, signatures may be wrong.

import type { Bru, BrunoRequest } from './sandbox.js';

/**
 * Stops the request from inside another script's call. Throwing would not do: that script may catch the error, and an
 * unhandled rejection ends the whole run. An illegal header name fails the request, and the error shows the reason.
 * If Bruno starts to accept such a name, the request is sent with a variable's old value, validly signed.
 */
export function makeUnsendable(req: BrunoRequest, reason: string): void {
  req.setHeader(reason, '1');
}

/**
 * Safe mode hides whether URL Encoding is on. This URL is sent as it is when the setting is off, and fails when it is on:
 * a fragment is never sent, but the setting would encode it, and cannot encode half a surrogate pair.
 * If Bruno stops failing, it sends the URL encoded, with a wrong signature.
 */
export function setUrlThatCannotBeEncoded(req: BrunoRequest, bru: Bru, url: string): void {
  const guarded = `${url}#\ud800`;
  // Safe mode replaces a lone surrogate in a string primitive. A String object is passed as JSON, which preserves it.
  req.setUrl(bru.isSafeMode() ? Object(guarded) : guarded);
}

/**
 * Safe mode hides where an API key goes. `getAuthMode` infers the mode from the headers, so with the headers removed
 * it returns "apikey" only for a key in the query. If that changes, such a request is sent with a wrong signature.
 */
export function hasKeyInQuery(req: BrunoRequest): boolean {
  const headers = Object.entries(req.getHeaders());
  for (const [name] of headers) req.setHeader(name, undefined);
  const mode = req.getAuthMode();
  for (const [name, value] of headers) req.setHeader(name, value);
  return mode === 'apikey';
}

/**
 * Wraps a function of `bru`, because Bruno has no event for a changed variable. Later scripts must share the same `bru`.
 * If they stop sharing it, a variable that they change is sent with its old value, validly signed.
 */
export function afterCall(owner: object, name: string, then: (firstArgument: unknown) => void): void {
  const call = Reflect.get(owner, name);
  if (typeof call !== 'function') return;
  Reflect.set(owner, name, (...given: unknown[]) => {
    const result = call.apply(owner, given);
    if (typeof result?.finally === 'function') return result.finally(() => then(given[0]));
    then(given[0]);
    return result;
  });
}

/**
 * Watches a property that Bruno reads after the last script, because it has no event for that moment. If Bruno stops
 * reading it, an object that a later script changed in place is sent with its old value, validly signed.
 */
export function afterRead(owner: object, name: string, then: () => void): void {
  let value = Reflect.get(owner, name);
  Object.defineProperty(owner, name, {
    get() {
      then();
      return value;
    },
    set(given) {
      value = given;
    },
  });
}
