// Resolves a request's URL, and restricts where a signed request may go.

import { API_PREFIX, isApiCall } from '../../shared/api-call.js';
import { stableForm, strictForm } from '../../shared/url/normalise.js';
import { HOST_RULE, type ParsedUrl, parseUrl } from '../../shared/url/parse.js';
import { urlText } from '../arguments.js';
import { type ErrorCode, PxHmacError } from '../error.js';

/** An http or https URL, percent-encoded so that no HTTP client changes it. */
export interface Address {
  origin: string;
  /** The path and the query. */
  target: string;
}

/** What fetch resolves a relative URL against. Deno throws when it has no location. */
function pageUrl(): string | undefined {
  try {
    return typeof document === 'undefined' ? location.href : document.baseURI;
  } catch {
    return undefined;
  }
}

function targetOf({ path, query }: ParsedUrl): string {
  const isNativeApp = typeof navigator === 'object' && navigator.product === 'ReactNative';
  return (isNativeApp ? strictForm : stableForm)(path + query).join('');
}

function toAddress(url: ParsedUrl | undefined, name: string, code: ErrorCode): Address {
  if (!url?.origin) {
    const advice = name === 'url' ? ' To pass a path, set options.baseUrl.' : '';
    throw new PxHmacError(code, `${name} must be a whole http or https URL${HOST_RULE}.${advice}`);
  }
  if (url.hasLogin) throw new PxHmacError(code, `${name} must hold no user name or password.`);
  return { origin: url.origin, target: targetOf(url) };
}

function checkOrigin(url: ParsedUrl, own: Address, subject: string): void {
  if (url.origin === own.origin) return;
  const reason = 'The signature does not cover the host, so it is never sent to another.';
  const other = url.origin ?? 'another scheme or an unclear host (start a path with a slash)';
  throw new PxHmacError('foreign_origin', `${subject} leads to ${other}, not ${own.origin}. ${reason}`);
}

export function parseBaseUrl(baseUrl: unknown): Address {
  const [name, code] = ['options.baseUrl', 'invalid_option'] as const;
  const text = urlText(baseUrl, name, code);
  const url = parseUrl(text, text.startsWith('/') ? pageUrl() : undefined);
  if (url?.query || url?.hasFragment) {
    throw new PxHmacError(code, `${name} must have no query or fragment. Put the query in each request's URL.`);
  }
  return toAddress(url, name, code);
}

export function resolveUrl(input: unknown, base: Address | undefined): Address {
  const text = urlText(input, 'url', 'invalid_url');
  const address = base ? underBase(text, base) : toAddress(parseUrl(text, pageUrl()), 'url', 'invalid_url');
  if (isApiCall(address.target)) return address;
  throw new PxHmacError('invalid_url', 'url must contain /api/v1 in its path, since what follows it is signed.');
}

function underBase(text: string, base: Address): Address {
  const isPath = !/^\s*([a-z][a-z\d+.-]*:|[/\\]{2})/i.test(text);
  const url = isPath
    ? parseUrl(base.origin + joinPaths(base.target, text))
    : (parseUrl(text) ?? parseUrl(text, base.origin));
  if (url) checkOrigin(url, base, 'url');
  const address = toAddress(url, 'url', 'invalid_url');
  if (!isPath || isUnder(address.target, base.target.replace(/\/$/, ''))) return address;
  throw new PxHmacError(
    'invalid_url',
    'url has a .. that leads out of options.baseUrl. Check what went into its path.',
  );
}

const isUnder = (target: string, path: string): boolean => `${target.replace(/[?#]/, '/')}/`.startsWith(`${path}/`);

function joinPaths(basePath: string, typed: string): string {
  if (/^($|[?#])/.test(typed)) return basePath + typed;
  const [prefix, path] = [basePath.replace(/\/$/, ''), typed.replace(/^\/?/, '/')];
  if (!isApiCall(prefix)) return prefix + path;

  // Code that was written for plain fetch passes the whole path.
  if (isUnder(path, prefix)) return path;
  if (isUnder(path, API_PREFIX)) {
    throw new PxHmacError('invalid_url', 'url and options.baseUrl both have /api/v1. Leave it out of one of them.');
  }
  return prefix + path;
}

export function resolveLocation(location: string, from: Address): Address {
  // Fetch returns a header's value as one character for each byte, so percent-encode the non-ASCII bytes.
  const url = parseUrl(location.replace(/[\x80-\xff]+/g, escape), from.origin + from.target);
  if (url) checkOrigin(url, from, 'The request was sent, but its redirect');
  return toAddress(url, "The request was sent, but its redirect's Location", 'invalid_url');
}

export function leadsTo(text: string, address: Address): boolean {
  const url = parseUrl(text);
  return url?.origin === address.origin && targetOf(url) === address.target;
}
