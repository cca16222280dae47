import type { Param } from './sandbox.js';

/**
 * The placeholder header, which `px-hmac postman` adds to each request. It means that the request's own hook will sign,
 * and that hook removes it. The server rejects a request that still has it.
 */
export const PLACEHOLDER = { key: 'X-PX-Request-ID', value: 'px-hmac has not signed this request' };

/** Compares the value too, since the user may have a header of this name. Older copies put a message in the name. */
export function isPlaceholder({ key, value }: Param): boolean {
  return (
    (key === PLACEHOLDER.key && value === PLACEHOLDER.value) || String(key).startsWith('px-hmac stops this request if')
  );
}
