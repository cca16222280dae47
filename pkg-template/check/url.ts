// Questions about a URL that someone typed or sent.

import { urlAsSent } from 'px-hmac';

/** A command, a line of code or a quoted URL. It has /api/v1 in it, and so would be signed, to no purpose. */
export function isMoreThanUrl(text: string): boolean {
  return /^[^/]*[\s"'`]/.test(text.trimStart());
}

/** The host and port, in lower case. Empty if the URL is only a path. */
export function hostOf(url: string): string {
  return (
    /^https?:\/\/([^/?#]*)/i
      .exec(url)?.[1]
      ?.toLowerCase()
      .replace(/:(80|443)$/, '') ?? ''
  );
}

export function withoutOrigin(url: string): string {
  return url.replace(/^https?:\/\/[^/?#]*/i, '');
}

/**
 * The form that a client sends, if its signed part differs. The host is not signed, so its spelling does not count.
 * @throws {PxHmacError} `invalid_url`, if no client could send it
 */
export function sentOtherwise(url: string): string | undefined {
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
