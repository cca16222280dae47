// Responds to requests that never reach a handler. Node would close the connection, or respond with no explanation.

import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { misnamedIn, wrongName } from '../../checker/index.js';
import { inFlightOn } from './in-flight.js';
import { Refusal } from './reply.js';

export const NOT_ASCII = 'The URL has a character that HTTP does not allow, such as an accent. Percent-encode it.';
export const NOT_A_PROXY =
  "This is not a forward proxy. Take its address out of the client's proxy setting, and use it as the base of your URLs.";
const WRAPPED =
  'X-PX-Request-ID has a line end in it, as base64 tools add after 76 characters. Use base64 -w0, openssl base64 -A, strict_encode64 in Ruby, or NO_WRAP on Android.';
const BYTES_FOLLOW =
  'The body is followed by bytes that are not HTTP, so this request was not handled. Send a Content-Length that counts bytes, not characters.';

type ParseError = NodeJS.ErrnoException & { rawPacket?: Buffer };

const unreadableConnections = new WeakSet<Duplex>();
const lastPackets = new WeakMap<Duplex, Buffer>();

export async function onUnreadable(error: ParseError, socket: Duplex): Promise<void> {
  const { code } = error;
  if (!socket.writable || !code?.startsWith('HPE_') || code === 'HPE_INVALID_EOF_STATE') {
    socket.destroy();
    return;
  }
  if (unreadableConnections.has(socket)) return;
  unreadableConnections.add(socket);
  const message = whyUnreadable(error);
  // HTTP matches responses to requests by their order, so wait for the responses to earlier requests.
  const earlier = inFlightOn(socket).filter(({ response }) => response.req.complete);
  await Promise.all(earlier.map(({ over }) => once(over, 'abort')));
  if (socket.writable) refuse(socket, '400 Bad Request', `(unreadable request: ${code})`, message);
}

/** Node waits in silence for the rest of what could be a method, so only the last packet shows such bytes. */
export function rememberLastPacket(socket: Duplex): void {
  socket.on('data', (packet) => lastPackets.set(socket, packet));
}

/** Bytes that follow a body and are not HTTP suggest that Content-Length was too small, so the body is incomplete. */
export function refuseIfBytesFollow(response: ServerResponse, body: Buffer): void {
  const { socket, headers, method } = response.req;
  const [tail, packet] = [body.subarray(-32), lastPackets.get(socket) ?? Buffer.alloc(0)];
  const at = tail.length > 0 ? packet.lastIndexOf(tail) : -1;
  const rest = at < 0 ? '' : packet.toString('latin1', at + tail.length);
  const bytesFollow = unreadableConnections.has(socket) || /^([A-Z]+|\n)$/.test(rest);
  if (!bytesFollow || 'transfer-encoding' in headers || (method === 'GET' && body.length === 0)) return;
  response.shouldKeepAlive = false;
  throw new Refusal(400, 'bad_request', BYTES_FOLLOW);
}

function whyUnreadable({ code, rawPacket }: ParseError): string {
  const [head = ''] = rawPacket?.toString('latin1').split('\r\n\r\n', 1) ?? [];
  const misnamed = misnamedIn(head.split('\n').map((line) => line.replace(/:.*/s, '')));
  if (misnamed) return wrongName(misnamed);
  if (/^x-px-request-id:[^\r\n]*(\n|\r\n[ \t]*[\w+/=-]+\r?$)/im.test(head) && !/^[^\r]*\n/.test(head)) return WRAPPED;
  return code === 'HPE_INVALID_URL' ? NOT_ASCII : `The request is not valid HTTP (${code}).`;
}

/** A client sends CONNECT for an https URL when it is given our address as its proxy. */
export function onConnect(_: IncomingMessage, socket: Duplex): void {
  socket.on('error', () => socket.destroy()).resume();
  refuse(socket, '405 Method Not Allowed', 'CONNECT', NOT_A_PROXY);
}

function refuse(socket: Duplex, status: string, what: string, message: string): void {
  const body = JSON.stringify({ from: 'px-hmac', error: { code: 'bad_request', message } });
  socket.end(`HTTP/1.1 ${status}\r\nContent-Type: application/json\r\nConnection: close\r\n\r\n${body}\n`);
  console.error(`${what} ${status.slice(0, 3)} bad_request: ${message}`);
}
