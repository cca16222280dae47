// Parses a URL. The nowasm build has its own parser, because React Native's URL class is broken, and k6 has none.

import { parsedForm, trimUrl } from './normalise.js';

export interface ParsedUrl {
  /** Undefined unless the scheme is http or https, and the host is unambiguous. */
  origin: string | undefined;
  path: string;
  /** With its question mark, or empty. */
  query: string;
  hasLogin: boolean;
  hasFragment: boolean;
}

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const AUTHORITY = /^(https?):[/\\]*(?:([^/\\?#]*)@)?([^/\\?#]*)/i;
const HOST_AND_PORT = /^(\[[\da-f:]+\]|[\w.-]+)(?::(\d*))?$/i;
const ENDS_IN_NUMBER = /(^|\.)(\d+|0x[\da-f]*)\.?$/i;
const PLAIN_IPV4 = /^((25[0-5]|(2[0-4]|1\d|[1-9])?\d)\.){4}$/;

/** Undefined for an invalid URL. Never throws, since the runtime's error would quote the URL and its credentials. */
export const parseUrl = IS_NOWASM ? parseByHand : parseWithUrlClass;

/** Completes an error message about a URL, in the build that restricts its host. */
export const HOST_RULE = IS_NOWASM ? ', with its host in plain ASCII' : '';

function parseWithUrlClass(text: string, base?: string): ParsedUrl | undefined {
  try {
    const url = base === undefined ? new URL(text) : new URL(text, base);
    return {
      origin: /^https?:$/.test(url.protocol) ? url.origin : undefined,
      path: url.pathname,
      query: url.search,
      hasLogin: Boolean(url.username || url.password),
      hasFragment: Boolean(url.hash),
    };
  } catch {
    return undefined;
  }
}

function parseByHand(text: string, base?: string): ParsedUrl | undefined {
  const url = trimUrl(text);
  if (!SCHEME.test(url)) {
    const from = base === undefined ? undefined : parseByHand(base);
    return from?.origin ? parseByHand(resolve(url, from.origin, from)) : undefined;
  }
  const [authority = '', scheme = '', login = '', host = ''] = AUTHORITY.exec(url) ?? [];
  const [, path, query] = parsedForm(url.slice(authority.length));
  const origin = plainOrigin(scheme.toLowerCase(), host);
  return { origin, path, query, hasLogin: !/^:?$/.test(login), hasFragment: /#./.test(url) };
}

function resolve(relative: string, origin: string, { path, query }: ParsedUrl): string {
  if (/^[/\\]{2}/.test(relative)) return origin.replace(/\/\/.*/, '') + relative;
  if (/^[/\\]/.test(relative)) return origin + relative;
  if (relative.startsWith('?')) return origin + path + relative;
  if (/^(#|$)/.test(relative)) return origin + path + query + relative;
  return origin + path.replace(/[^/]*$/, '') + relative;
}

/** Parsers disagree on a host with escapes or accents, and on addresses such as 0x7f.1, so those have no origin here. */
function plainOrigin(scheme: string, hostAndPort: string): string | undefined {
  const [, host, digits] = HOST_AND_PORT.exec(hostAndPort) ?? [];
  if (!host || (ENDS_IN_NUMBER.test(host) && !PLAIN_IPV4.test(`${host}.`))) return undefined;
  const usualPort = scheme === 'https' ? 443 : 80;
  const port = digits ? Number(digits) : usualPort;
  if (port > 0xffff) return undefined;
  return `${scheme}://${host.toLowerCase()}${port === usualPort ? '' : `:${port}`}`;
}
