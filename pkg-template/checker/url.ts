// Helpers that inspect and display a URL that was typed or sent.

import { PxHmacError, urlAsSent } from 'px-hmac';
import { API_PREFIX } from '../shared/api-call.js';
import { splitAsTyped } from '../shared/url/encoding.js';
import { parseUrl } from '../shared/url/parse.js';

/**
 * Detects a command, a line of code or a quoted URL.
 * Such text contains /api/v1, so it would otherwise be signed as a URL.
 */
export function isMoreThanUrl(text: string): boolean {
  return /^[^/]*[\s"'`]/.test(text.trimStart());
}

const originOf = (url: string): string => (/^https?:\/\//i.test(url) ? splitAsTyped(url)[0] : '');

/** The host and port. Empty if the URL is only a path, or has a variable in place of its host. */
export function hostOf(url: string): string {
  const host = parseUrl(originOf(url))?.origin?.replace(/^https?:\/\//, '') ?? '';
  return /^[\w.:[\]-]+$/.test(host) ? host.replace(/\.?(:80|:443)?$/, '') : '';
}

export const withoutOrigin = (url: string): string => url.slice(originOf(url).length);

/**
 * The URL as an HTTP client would send it, or undefined if the signed part would not change. The host is not signed.
 * @throws {PxHmacError} `invalid_url`, if no client could send it
 */
export function changedFormOf(url: string): string | undefined {
  try {
    return changedByClients(url);
  } catch (error) {
    if (!(error instanceof PxHmacError)) throw error;
    // A placeholder such as <host> is no reason to refuse the URL.
    const start = url.indexOf(API_PREFIX);
    const sent = start < 0 ? undefined : changedByClients(url.slice(start));
    return sent && url.slice(0, start) + sent;
  }
}

function changedByClients(url: string): string | undefined {
  // Like curl, assume http if the URL has no scheme.
  const sent = urlAsSent(/^\s*[a-z][a-z\d+.-]*:\/\/|^\//i.test(url) ? url : `http://${url}`);
  return url.endsWith(withoutOrigin(sent)) && !url.includes('#') ? undefined : sent;
}

/**
 * Masks query values for a log, since any value may be a credential.
 * A mistyped query, such as one with no ?, is masked too.
 */
export function masked(target: string): string {
  const [, path = '(not a path)', separator, query = ''] =
    /^(\/.*?)(?:([?#;&=|]|\{(?=[^}]*:)|%3F|%26|%3D)(.*))?$/i.exec(target) ?? [];
  const names = query.split('&').map((pair) => `${/^[\w.[\]-]{1,40}=(?=[^=])/.exec(pair) ?? ''}***`);
  return path.replace(/[^ -~]/g, '_') + (separator ? separator + names.join('&') : '');
}

/** Names a request in a list. */
export function titleOf({ method, url }: { method: string; url: string }): string {
  return url ? `${method} ${masked(withoutOrigin(url))}`.trim() : '(unknown URL)';
}
