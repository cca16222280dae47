/** A request is signed only if its path contains this. The Rust core decides which bytes of the URL are signed. */
export const API_PREFIX = '/api/v1';

/** Whether a URL has `/api/v1` in its path. A match in the query, such as a return URL, does not count. */
export function isApiCall(url: string): boolean {
  return url.replace(/[?#][\s\S]*/, '').includes(API_PREFIX);
}

/** Paytronix's page leaves a GET's body out of the message. */
export function signsBody(method: string): boolean {
  return method.toUpperCase() !== 'GET';
}
