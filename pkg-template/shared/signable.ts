// Asks the library which URLs can be signed. Going through its public API keeps a second core out of the command line.

import { PxHmacError, signRequest } from 'px-hmac';

export function isSignable(url: string): boolean {
  try {
    return Boolean(signRequest('', url));
  } catch (error) {
    if (error instanceof PxHmacError && error.code === 'invalid_url') return false;
    throw error;
  }
}

/** Whether a URL has `/api/v1` in its path. In a query, that text only records where a visitor was or will go. */
export const isApiCall = (url: string): boolean => isSignable(url.replace(/[?#].*/s, ''));
