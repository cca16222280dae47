// Asks the library which URLs can be signed. Using its public API avoids bundling a second core into the CLI.

import { PxHmacError, signRequest } from 'px-hmac';

export function isSignable(url: string): boolean {
  try {
    return Boolean(signRequest('', url));
  } catch (error) {
    if (error instanceof PxHmacError && error.code === 'invalid_url') return false;
    throw error;
  }
}

/** Whether a URL has `/api/v1` in its path. A match in the query, such as a return URL, does not count. */
export const isApiCall = (url: string): boolean => isSignable(url.replace(/[?#].*/s, ''));
