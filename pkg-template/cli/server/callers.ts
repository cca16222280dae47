// Host and CORS checks. They are needed because any web page that the user opens can reach a loopback port.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { UsageError } from '../command.js';
import { Refusal } from './reply.js';

const LOCAL_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
const LOCAL_PAGE = /^https?:\/\/(([\w-]+\.)*localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/i;

interface Pages {
  origins: string[];
  allowsLocalPages: boolean;
}

export function parseOrigin(option: string, text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url;
  throw new UsageError(`${option} must be an origin, such as https://example.test, with no path, query or password.`);
}

export function admit({ headers }: IncomingMessage, response: ServerResponse, pages: Pages): void {
  // Blocks DNS rebinding: a page can point its own host name at this machine, but the Host header then has that name.
  if (!LOCAL_HOST.test(headers.host ?? '')) {
    throw new Refusal(
      403,
      'foreign_host',
      'The Host header must be localhost or 127.0.0.1. From a container or an emulator, send Host: localhost. It is not signed.',
    );
  }
  const { origin, 'sec-fetch-site': site } = headers;
  if (origin === undefined && (site === undefined || (pages.allowsLocalPages && site !== 'cross-site'))) return;
  if (!origin || !(pages.origins.includes(origin) || (pages.allowsLocalPages && LOCAL_PAGE.test(origin)))) {
    throw new Refusal(
      403,
      'foreign_origin',
      'This call comes from a web page. To allow it, start the mock or the proxy with --allow-origin ORIGIN.',
    );
  }
  response.setHeader('access-control-allow-origin', origin);
  response.setHeader('access-control-allow-credentials', 'true');
  // Lets a page correct a wrong clock from the response's Date.
  response.setHeader('access-control-expose-headers', 'Date');
  response.setHeader('vary', 'Origin');
}

/** Call this after `admit`. Returns true if the request was a CORS preflight, which now has its response. */
export function respondToPreflight({ method, headers }: IncomingMessage, response: ServerResponse): boolean {
  const asked = headers['access-control-request-method'];
  if (method !== 'OPTIONS' || !headers.origin || !asked) return false;
  response.writeHead(204, {
    'access-control-allow-methods': asked,
    'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
    'access-control-allow-private-network': 'true',
  });
  response.end();
  return true;
}
