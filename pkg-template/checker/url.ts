// Questions about a URL that someone typed or sent.

import { urlAsSent } from 'px-hmac';
import { splitAsTyped } from '../shared/url/encoding.js';

/** A command, a line of code or a quoted URL. It has /api/v1 in it, and so would be signed, to no purpose. */
export function isMoreThanUrl(text: string): boolean {
  return /^[^/]*[\s"'`]/.test(text.trimStart());
}

const originOf = (url: string): string => (/^https?:\/\//i.test(url) ? splitAsTyped(url)[0] : '');

/** The host and port, in lower case. Empty if the URL is only a path. */
export const hostOf = (url: string): string =>
  originOf(url)
    .toLowerCase()
    .replace(/^\w+:\/+|:(80|443)$/g, '');

export const withoutOrigin = (url: string): string => url.slice(originOf(url).length);

/**
 * The form that a client sends, if its signed part differs. The host is not signed, so its spelling does not count.
 * @throws {PxHmacError} `invalid_url`, if no client could send it
 */
export function changedFormOf(url: string): string | undefined {
  // Like curl, this takes a URL with no scheme for http.
  const sent = urlAsSent(/^\s*[a-z][a-z\d+.-]*:\/\/|^\//i.test(url) ? url : `http://${url}`);
  return url.endsWith(withoutOrigin(sent)) && !url.includes('#') ? undefined : sent;
}

/** For a log. Any value in a query may be a credential, so only the names show. A mistyped query counts as one. */
export function masked(target: string): string {
  const [, path = '(not a path)', mark, query = ''] = /^(\/.*?)(?:([?#;&=]|%3F|%26|%3D)(.*))?$/i.exec(target) ?? [];
  const names = query.split('&').map((pair) => `${/^[\w.[\]-]{1,40}=(?=[^=])/.exec(pair) ?? ''}***`);
  return path.replace(/[^ -~]/g, '_') + (mark ? mark + names.join('&') : '');
}

/** Names a request in a list. */
export function titleOf({ method, url }: { method: string; url: string }): string {
  return url ? `${method} ${masked(withoutOrigin(url))}`.trim() : '(unknown URL)';
}
