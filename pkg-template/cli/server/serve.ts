// The loopback HTTP server behind `px-hmac mock`, `proxy` and `page`. This file checks the caller (callers.ts), buffers
// the body, runs the subcommand's handler and logs the result (log.ts). forward.ts is the proxy's handler, stop.ts
// handles Ctrl+C, and unreadable.ts responds to requests that Node cannot parse.

import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { PxHmacError } from 'px-hmac';
import { messageOf, UsageError, wholeNumber } from '../command.js';
import { print } from '../output.js';
import { SECRET_OPTION } from '../secret.js';
import { admit, parseOrigin, respondToPreflight } from './callers.js';
import { breakOff, whenOver } from './ending.js';
import { type InFlight, inFlightOn, trackUntilOver } from './in-flight.js';
import { logWhenOver } from './log.js';
import { Refusal, replyJson } from './reply.js';
import { stopGently } from './stop.js';
import {
  NOT_A_PROXY,
  NOT_ASCII,
  onConnect,
  onUnreadable,
  refuseIfBytesFollow,
  rememberLastPacket,
} from './unreadable.js';

export const SERVER_OPTIONS = {
  ...SECRET_OPTION,
  port: { type: 'string' },
  'allow-origin': { type: 'string', multiple: true },
  'max-body': { type: 'string' },
  json: { type: 'boolean' },
} as const;

const DEFAULT_MAX_BODY = 32 * 1024 * 1024;
const CONNECTION_CLOSED = {
  code: 'cut_off',
  message:
    'The connection was closed, because the response to another request on it failed. This request may have been carried out.',
};

export const SERVER_HELP = `    --allow-origin ORIGIN   allow requests from web pages at this origin; may be repeated
    --max-body BYTES        a larger body gets 413; default: ${DEFAULT_MAX_BODY} (32 MiB)
    --secret-file FILE      default: the variable PX_HMAC_SECRET
    --json                  print the address as JSON`;

export interface Exchange extends InFlight {
  request: IncomingMessage;
  /** The path and the query. */
  target: string;
  body: Buffer<ArrayBuffer>;
}

interface Service {
  name: string;
  defaultPort: number;
  /** Whether to fall back to a free port if the default port is taken. */
  mayMove?: boolean;
  allowsLocalPages: boolean;
  handle(exchange: Exchange): void | Promise<void>;
}

interface Settings {
  port?: string | undefined;
  'allow-origin'?: string[] | undefined;
  'max-body'?: string | undefined;
  json?: boolean | undefined;
}

/** Resolves once the server is listening and has printed its address. */
export async function serve(service: Service, settings: Settings): Promise<void> {
  const port = wholeNumber('--port', settings.port ?? String(service.defaultPort), 0, 65535);
  const maxBody = wholeNumber('--max-body', settings['max-body'] ?? String(DEFAULT_MAX_BODY), 0, 2 ** 31);
  const origins = (settings['allow-origin'] ?? []).map((text) => parseOrigin('--allow-origin', text).origin);

  const onRequest = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const over = whenOver(response);
    const current = { response, over, logReason: logWhenOver(response, over) };
    trackUntilOver(current);
    try {
      refuseIfStopping(current);
      const target = targetOf(request);
      admit(request, response, { origins, allowsLocalPages: service.allowsLocalPages });
      if (respondToPreflight(request, response)) return;
      const body = await bodyOf(request, response, maxBody);
      refuseIfBytesFollow(response, body);
      await service.handle({ ...current, request, target, body });
    } catch (error) {
      reportFailure(current, toRefusal(error), service.name);
    }
  };
  // By default Node cuts off a client that takes five minutes to send its request.
  const server = createServer({ requestTimeout: 0 }, onRequest)
    .on('connection', rememberLastPacket)
    .on('checkContinue', onRequest)
    .on('clientError', onUnreadable)
    .on('connect', onConnect);
  // A client may close its sending side after the request, and still wait for the response.
  Object.assign(server, { httpAllowHalfOpen: true });
  const refuseIfStopping = stopGently(server);
  const listen = (on: number): Promise<unknown> => once(server.listen(on, '127.0.0.1'), 'listening');
  await listen(port).catch(({ code }: NodeJS.ErrnoException) => {
    if (service.mayMove) return listen(0);
    throw new UsageError(`cannot listen on port ${port} (${code}). Pass another --port, or 0 for a free port.`);
  });

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  try {
    print(settings.json ? JSON.stringify({ url }) : `px-hmac ${service.name} is listening on ${url}`);
  } catch (error) {
    server.close();
    throw error;
  }
}

function reportFailure(
  { response, over, logReason }: InFlight,
  { status, code, message }: Refusal,
  name: string,
): void {
  logReason({ code, message });
  if (over.aborted) return;
  if (!response.headersSent) {
    replyJson(response, status, { from: `px-hmac ${name}`, error: { code, message } });
    return;
  }
  for (const pipelined of inFlightOn(response.req.socket)) pipelined.logReason(CONNECTION_CLOSED);
  breakOff(response);
}

function toRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof PxHmacError) return new Refusal(400, error.code, messageOf(error));
  return new Refusal(
    500,
    'internal_error',
    `The request failed (${(error as NodeJS.ErrnoException).code ?? 'no code'}).`,
  );
}

function targetOf({ url = '' }: IncomingMessage): string {
  if (!url.startsWith('/')) {
    throw new Refusal(400, 'invalid_url', NOT_A_PROXY);
  }
  // Most versions of Node reject these characters before the request gets here.
  if (/[^!-~]/.test(url)) throw new Refusal(400, 'invalid_url', NOT_ASCII);
  return url;
}

function bodyOf(request: IncomingMessage, response: ServerResponse, limit: number): Promise<Buffer<ArrayBuffer>> {
  const tooLarge = (): Refusal =>
    new Refusal(413, 'body_too_large', `The body is over ${limit} bytes. In the mock or the proxy, raise --max-body.`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  if (!/^chunked$/i.test(request.headers['transfer-encoding'] ?? 'chunked')) {
    throw new Refusal(501, 'invalid_body', 'The only Transfer-Encoding that can be read is chunked.');
  }
  if (request.headers.expect) response.writeContinue();

  return new Promise((resolve, reject) => {
    const pieces: Buffer[] = [];
    let size = 0;
    // Past the limit, keep reading and discard the data, so that a client that is still sending gets the 413 response.
    request.on('data', (piece: Buffer) => {
      size += piece.length;
      if (size <= limit) return pieces.push(piece);
      pieces.length = 0;
      return reject(tooLarge());
    });
    request.on('end', () => resolve(Buffer.concat(pieces))).on('error', reject);
  });
}
