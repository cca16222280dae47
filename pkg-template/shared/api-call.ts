/** Marks the requests to sign. Which bytes are then signed is up to the core. */
export const API_PREFIX = '/api/v1';

/** Whether a URL has `/api/v1` in its path. A match in the query, such as a return URL, does not count. */
export function isApiCall(url: string): boolean {
  return url.replace(/[?#][\s\S]*/, '').includes(API_PREFIX);
}
