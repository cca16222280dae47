import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { HEADER_NAME, signRequest } from 'px-hmac';
import { isApiCall } from '../sign.js';
import { type Command, parse, UsageError, wholeNumber } from './command.js';
import { readSecret } from './secret.js';
import { parseOrigin } from './server/callers.js';
import { endToEndHeaders } from './server/headers.js';
import { Refusal } from './server/reply.js';
import { type Exchange, SERVER_HELP, SERVER_OPTIONS, serve } from './server/serve.js';

interface Upstream {
  url: URL;
  secret: string;
  timeoutSeconds: number;
}

export const proxy: Command = {
  help: `px-hmac proxy --upstream ORIGIN
  Signs each request that it gets, and passes it to ORIGIN. Use its address in place of ORIGIN in any client.
    --upstream ORIGIN       scheme, host and port; there is no default
    --port N                0 picks one; default: 8788
    --timeout SECONDS       an upstream that is silent for this long gives 504; default: 30
${SERVER_HELP}
  Example:
    px-hmac proxy --upstream http://127.0.0.1:8787 --port 8788`,

  async run(args) {
    const { values } = parse(args, [], {
      ...SERVER_OPTIONS,
      upstream: { type: 'string' },
      timeout: { type: 'string' },
    });
    if (values.upstream === undefined) throw new UsageError('--upstream ORIGIN is missing.');
    const upstream = {
      url: parseOrigin('--upstream', values.upstream),
      timeoutSeconds: wholeNumber('--timeout', values.timeout ?? '30', 1, 86_400),
      secret: readSecret(values['secret-file']),
    };
    const handle = async (exchange: Exchange): Promise<void> =>
      relay(await forward(exchange, upstream), exchange, upstream.url);
    await serve({ name: 'proxy', defaultPort: 8788, allowsLocalPages: false, handle }, values);
    return 0;
  },
};

function forward(
  { request, response, target, body, logReason }: Exchange,
  { url, secret, timeoutSeconds }: Upstream,
): Promise<IncomingMessage> {
  if (/^(localhost|127\.0\.0\.1)$/.test(url.hostname) && Number(url.port) === request.socket.localPort) {
    throw new Refusal(508, 'invalid_option', '--upstream is the proxy itself.');
  }
  if (!isApiCall(target))
    throw new Refusal(400, 'invalid_url', 'The path must contain /api/v1, since what follows it is signed.');
  const hasBody = 'content-length' in request.headers || 'transfer-encoding' in request.headers;
  // With no length, Node would send these in chunks.
  const needsLength = hasBody || !/^(GET|HEAD|DELETE|OPTIONS|TRACE)$/.test(request.method ?? '');
  const headers = [
    ['Host', url.host],
    ...endToEndHeaders(request, new RegExp(`^(host|expect|content-length|${HEADER_NAME})$`, 'i')),
    ...(needsLength ? [['Content-Length', String(body.length)]] : []),
    [HEADER_NAME, signRequest(secret, target, body)],
  ];

  return new Promise((resolve, reject) => {
    const outgoing = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, {
      method: request.method,
      path: target,
      headers: headers.flat(),
      // A connection of its own: a kept one may have been closed, and an order must not be sent twice.
      agent: false,
      // Said outright, so that no environment variable turns it off.
      rejectUnauthorized: true,
      timeout: timeoutSeconds * 1000,
    });
    const fail = (reason = 'it closed the connection'): void =>
      reject(new Refusal(502, 'upstream_failed', `The upstream gave no answer: ${reason}.`));
    outgoing.on('response', resolve).on('close', fail);
    outgoing.on('error', ({ code }: NodeJS.ErrnoException) => fail(code));
    outgoing.on('timeout', () => {
      const message = `The upstream was silent for ${timeoutSeconds} s. Raise --timeout if it is slow.`;
      const refusal = new Refusal(504, 'upstream_silent', message);
      // Halfway through an answer, only the log can still say it.
      logReason(refusal);
      reject(refusal);
      outgoing.destroy();
    });
    response.on('close', () => outgoing.destroy());
    Readable.from(inPieces(body)).pipe(outgoing);
  });
}

/** An upstream may answer and close before it has read all. Between two pieces, its answer can still be read. */
async function* inPieces(body: Buffer): AsyncGenerator<Buffer> {
  const size = 64 * 1024;
  for (let at = 0; at < body.length; at += size) {
    if (at > 0) await setImmediate();
    yield body.subarray(at, at + size);
  }
}

async function relay(
  answer: IncomingMessage,
  { request, response, logReason }: Exchange,
  upstream: URL,
): Promise<void> {
  const status = answer.statusCode ?? 0;
  if (status < 200) throw new Refusal(502, 'upstream_failed', `The upstream answered with the status ${status}.`);
  // Which pages may read a reply is the proxy's to say.
  for (const [name, value] of endToEndHeaders(answer, /^access-control-allow-|^content-length$/i)) {
    response.appendHeader(name, /^location$/i.test(name) ? throughProxy(value, upstream, request) : value);
  }
  // Last, since Node garbles a Content-Disposition that follows it and is not ASCII.
  if (answer.headers['content-length']) response.setHeader('content-length', answer.headers['content-length']);
  // Node reads control characters there that it will not write.
  response.writeHead(status, answer.statusMessage?.replace(/[^\t -~\x80-\xff]/g, ''));
  answer.on('error', () => logReason({ code: 'upstream_failed', message: 'The upstream broke off its answer.' }));
  await pipeline(answer, response);
}

/** A redirect within the upstream must come back here to be signed. A relative one does so already. */
function throughProxy(location: string, upstream: URL, request: IncomingMessage): string {
  const [origin] = /^(https?:)?\/\/[^/\\?#]+/i.exec(location) ?? [];
  if (!origin || !URL.canParse(origin, upstream) || new URL(origin, upstream).origin !== upstream.origin)
    return location;
  return `http://${request.headers.host}${location.slice(origin.length)}`;
}
