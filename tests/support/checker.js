// A loopback server that judges each request by the bytes that it received.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { headerOver, SECRET, timestampOf } from './oracle.js';

export async function listen(server, scheme = 'http') {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections?.();
  return { origin: `${scheme}://127.0.0.1:${server.address().port}`, close };
}

/** `?status=307&to=URL` makes it redirect. `answer` may take a request over by returning true. */
export async function startChecker({ secret = SECRET, answer = () => false } = {}) {
  const seen = [];
  const server = createServer(async (request, response) => {
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-allow-methods', '*');
    if (request.headers['access-control-request-method'])
      return response.setHeader('access-control-allow-headers', '*').end();
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;

    const { method, url: target, headers, rawHeaders } = request;
    const signatures = request.headersDistinct['x-px-request-id'] ?? [];
    const ts = timestampOf(signatures[0] ?? '');
    const partialUrl = Buffer.from(target.slice(target.indexOf('/api/v1') + 7), 'latin1');
    // Paytronix's page says that a GET's body is not signed.
    const valid =
      target.includes('/api/v1') &&
      signatures.length === 1 &&
      Math.abs(Date.now() - ts) < 300_000 &&
      signatures[0] === headerOver(secret, partialUrl, method === 'GET' ? '' : body, ts);
    seen.push({ method, target, headers, rawHeaders, body, valid, ts, signed: signatures.length > 0 });
    if (answer(request, response, seen.at(-1))) return;

    const query = new URLSearchParams(target.split('?')[1]);
    if (query.has('to')) response.writeHead(Number(query.get('status') ?? 307), { location: query.get('to') });
    else response.writeHead(valid ? 200 : 401);
    response.end();
  });
  return { seen, ...(await listen(server)) };
}
