// Where a signed request may go.

import { urlText } from '../arguments.js';
import { type ErrorCode, PxHmacError } from '../error.js';

/** The host's own error would quote the URL, which holds credentials. */
export function tryParse(text: string, base?: string): URL | undefined {
  try {
    return base === undefined ? new URL(text) : new URL(text, base);
  } catch {
    return undefined;
  }
}

/** What fetch resolves a relative URL against. Deno throws when it has no location. */
function pageUrl(): string | undefined {
  try {
    return typeof document === 'undefined' ? location.href : document.baseURI;
  } catch {
    return undefined;
  }
}

function checkHttp(url: URL | undefined, name: string, code: ErrorCode): URL {
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    const advice = name === 'url' ? ' To pass a path, set options.baseUrl.' : '';
    throw new PxHmacError(code, `${name} must be a whole http or https URL.${advice}`);
  }
  if (url.username || url.password) throw new PxHmacError(code, `${name} must hold no user name or password.`);
  return url;
}

function checkOrigin(url: URL, own: URL, subject: string): void {
  if (url.origin === own.origin) return;
  const reason = 'The signature does not cover the host, so it is never sent to another.';
  const other = url.origin === 'null' ? 'another scheme (start a path with a slash)' : url.origin;
  throw new PxHmacError('foreign_origin', `${subject} leads to ${other}, not ${own.origin}. ${reason}`);
}

export function parseBaseUrl(baseUrl: unknown): URL {
  const [name, code] = ['options.baseUrl', 'invalid_option'] as const;
  const text = urlText(baseUrl, name, code);
  const base = checkHttp(tryParse(text, text.startsWith('/') ? pageUrl() : undefined), name, code);
  if (base.search || base.hash) {
    throw new PxHmacError(code, `${name} must have no query or fragment. Put the query in each request's URL.`);
  }
  return base;
}

export function resolveUrl(input: unknown, base: URL | undefined): URL {
  const text = urlText(input, 'url', 'invalid_url');
  if (!base) return checkHttp(tryParse(text, pageUrl()), 'url', 'invalid_url');

  const isPath = !/^\s*([a-z][a-z\d+.-]*:|[/\\]{2})/i.test(text);
  const url = isPath ? tryParse(appendPath(base, text)) : (tryParse(text) ?? tryParse(text, base.origin));
  if (url) checkOrigin(url, base, 'url');
  return checkHttp(url, 'url', 'invalid_url');
}

function appendPath(base: URL, path: string): string {
  if (/^($|[?#])/.test(path)) return base.origin + base.pathname + path;
  return `${base.origin}${base.pathname.replace(/\/$/, '')}/${path.replace(/^\//, '')}`;
}

export function resolveLocation(location: string, from: URL): URL {
  // A header's value comes as one character for each byte.
  const url = tryParse(location.replace(/[\x80-\xff]+/g, escape), from.href);
  if (url) checkOrigin(url, from, 'The request was sent, but its redirect');
  return checkHttp(url, "The request was sent, but its redirect's Location", 'invalid_url');
}
