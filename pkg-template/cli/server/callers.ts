// Who may call. Any web page that the user opens can reach a loopback port.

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
  // A page can point its own host name at this machine, but the name then shows here.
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
      'This call comes from a web page. To allow it, pass --allow-origin ORIGIN.',
    );
  }
  response.setHeader('access-control-allow-origin', origin);
  response.setHeader('access-control-allow-credentials', 'true');
  // A page whose clock is wrong can correct itself by this.
  response.setHeader('access-control-expose-headers', 'Date');
  response.setHeader('vary', 'Origin');
}

/** For a request that was admitted. Returns whether it was a preflight. */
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
