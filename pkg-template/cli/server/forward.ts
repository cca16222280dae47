// Signs one request for the proxy, sends it upstream, and relays the response.

import { once } from 'node:events';
import { Agent, type ClientRequest, type IncomingMessage, request as startRequest } from 'node:http';
import { Agent as SecureAgent } from 'node:https';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { HEADER_NAME, signRequest } from 'px-hmac';
import { isApiCall, signsBody } from '../../shared/api-call.js';
import { type Header, whyLeftAlone } from '../../tools/common/headers.js';
import { endToEndHeaders } from './headers.js';
import { Refusal } from './reply.js';
import type { Exchange } from './serve.js';

interface Upstream {
  url: URL;
  secret: string;
  timeoutSeconds: number;
}

// No keep-alive: a reused connection may have been closed, and a retry could place an order twice. A shared agent still
// resumes TLS sessions. `rejectUnauthorized` is explicit, so that no environment variable turns it off.
const AGENT = new Agent({ keepAlive: false });
const SECURE_AGENT = new SecureAgent({ keepAlive: false, rejectUnauthorized: true });

const upstreamFailed = (what: string): Refusal =>
  new Refusal(502, 'upstream_failed', `The upstream ${what}. It may still have carried out the request.`);

const notConnected = (reason: string): Refusal =>
  new Refusal(
    502,
    'upstream_failed',
    `The proxy could not connect to the upstream (${reason}), so the request was not sent.`,
  );

export async function forward(exchange: Exchange, upstream: Upstream): Promise<void> {
  // The client left while it was sending, or while an earlier pipelined request was being read.
  if (exchange.over.aborted) return;
  const headers = Object.entries(exchange.request.headersDistinct);
  const whyUnsigned = whyLeftAlone(
    headers.flatMap(([name, values = []]) => values.map((value): Header => [name, value])),
  );
  const outgoing = send(exchange, upstream, !whyUnsigned);
  exchange.over.addEventListener('abort', () => outgoing.destroy());
  await new Promise<void>((resolve, reject) => {
    let incoming: IncomingMessage | undefined;
    let isConnected = false;
    const fail = (reason = 'it closed the connection'): void => {
      if (!isConnected) reject(notConnected(reason));
      else if (!incoming) reject(upstreamFailed(`sent no response (${reason})`));
      // Node would end a response that has no length as if it were complete, even after a reset.
      else if (!incoming.complete) reject(upstreamFailed(`broke off its ${incoming.statusCode} response (${reason})`));
    };
    outgoing.on('error', ({ code }: NodeJS.ErrnoException) => fail(code)).on('close', fail);
    outgoing.on('socket', (socket) => {
      socket.once(upstream.url.protocol === 'https:' ? 'secureConnect' : 'connect', () => {
        isConnected = true;
      });
      // If a reset arrives with the last data, Node emits a normal 'end'. Only the missing remoteAddress reveals it.
      socket.prependListener('end', () => socket.remoteAddress ?? fail('ECONNRESET'));
    });
    outgoing.on('timeout', () => {
      const message = `The upstream was silent for ${upstream.timeoutSeconds} s. Raise --timeout if it is slow.`;
      reject(new Refusal(504, 'upstream_silent', message));
    });
    outgoing.on('response', (response) => {
      incoming = response.on('error', ({ code }: NodeJS.ErrnoException) => fail(code));
      relay(response, outgoing, exchange, upstream).then(resolve, reject);
    });
  });
  if (whyUnsigned)
    exchange.logReason({ code: 'not_signed', message: `It was forwarded as it is, because ${whyUnsigned}.` });
  exchange.response.end();
}

function send(exchange: Exchange, { url, secret, timeoutSeconds }: Upstream, isSigned: boolean): ClientRequest {
  const { request, target, body } = exchange;
  if (/^(localhost|127\.0\.0\.1)$/.test(url.hostname) && Number(url.port) === request.socket.localPort) {
    throw new Refusal(508, 'invalid_option', '--upstream is the proxy itself.');
  }
  if (isSigned && !isApiCall(target)) {
    const message =
      'The path must contain /api/v1, since what follows it is signed. To send this request unsigned, add the header "px-hmac: off".';
    throw new Refusal(400, 'invalid_url', message);
  }
  const hasBody = 'content-length' in request.headers || 'transfer-encoding' in request.headers;
  // Without Content-Length, Node uses chunked encoding for every method except these.
  const needsLength = hasBody || !/^(GET|HEAD|DELETE|OPTIONS|TRACE)$/.test(request.method ?? '');
  const headers = [
    ['Host', url.host],
    ...endToEndHeaders(request, /^(host|expect|content-length)$/i),
    ...(needsLength ? [['Content-Length', String(body.length)]] : []),
    ...(isSigned ? [[HEADER_NAME, signRequest(secret, target, signsBody(request.method ?? '') ? body : '')]] : []),
  ];
  const outgoing = startRequest(url, {
    method: request.method,
    path: target,
    headers: headers.flat(),
    agent: url.protocol === 'https:' ? SECURE_AGENT : AGENT,
    timeout: timeoutSeconds * 1000,
  });
  return Readable.from(inPieces(body)).pipe(outgoing);
}

/**
 * Pauses between pieces, so that we can read the response of an upstream that closes before it has read the whole body.
 */
async function* inPieces(body: Buffer): AsyncGenerator<Buffer> {
  const size = 64 * 1024;
  for (let at = 0; at < body.length; at += size) {
    if (at > 0) await setImmediate();
    yield body.subarray(at, at + size);
  }
}

async function relay(
  incoming: IncomingMessage,
  outgoing: ClientRequest,
  exchange: Exchange,
  upstream: Upstream,
): Promise<void> {
  relayHead(incoming, exchange, upstream.url);
  // This sends the head now, in case no body follows. `flushHeaders` would garble non-ASCII values.
  exchange.response.write(Buffer.alloc(0));
  for await (const piece of incoming) {
    if (exchange.response.write(piece)) continue;
    // Suspend the upstream timeout while a slow client holds up the response.
    outgoing.socket?.setTimeout(0);
    await once(exchange.response, 'drain', { signal: exchange.over });
    if (!incoming.complete) outgoing.socket?.setTimeout(upstream.timeoutSeconds * 1000);
  }
}

function relayHead(incoming: IncomingMessage, { request, response }: Exchange, upstream: URL): void {
  const { statusCode = 0, statusMessage, headers } = incoming;
  if (statusCode < 200) throw upstreamFailed(`responded with the status ${statusCode}`);
  // Transfer-Encoding is not forwarded, so the client could not decode any other coding.
  if (!/^(chunked|identity)$/i.test(headers['transfer-encoding'] ?? 'chunked'))
    throw upstreamFailed('used a Transfer-Encoding other than chunked');
  // The proxy decides which web pages may read a response.
  for (const [name, value] of endToEndHeaders(incoming, /^access-control-allow-|^content-length$/i)) {
    response.appendHeader(name, /^location$/i.test(name) ? throughProxy(value, upstream, request) : value);
  }
  // Last, because Node garbles a non-ASCII Content-Disposition that follows it.
  if (headers['content-length']) response.setHeader('content-length', headers['content-length']);
  // Node reads control characters in the status text, but refuses to write them.
  response.writeHead(statusCode, statusMessage?.replace(/[^\t -~\x80-\xff]/g, ''));
}

/**
 * Points a redirect to the upstream's origin at the proxy, so that the next request is signed.
 * A relative URL needs no change.
 */
function throughProxy(location: string, upstream: URL, request: IncomingMessage): string {
  const [origin] = /^(https?:)?\/\/[^/\\?#]+/i.exec(location) ?? [];
  if (!origin || !URL.canParse(origin, upstream) || new URL(origin, upstream).origin !== upstream.origin)
    return location;
  return `http://${request.headers.host}${location.slice(origin.length)}`;
}
