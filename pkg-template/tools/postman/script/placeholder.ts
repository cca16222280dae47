import type { Param } from './sandbox.js';

/**
 * A header that `px-hmac postman` writes into each request. It says that the request's own script will sign it, and that
 * script takes it off. A request that still has it is refused by the server.
 */
export const PLACEHOLDER = { key: 'X-PX-Request-ID', value: 'px-hmac has not signed this request' };

/** By its value, since the user may have a header of the same name. Stored format 2 had the words as the name. */
export function isPlaceholder({ key, value }: Param): boolean {
  return (
    (key === PLACEHOLDER.key && value === PLACEHOLDER.value) || String(key).startsWith('px-hmac stops this request if')
  );
}
