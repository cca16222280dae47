// The proxy while its upstream or its client misbehaves, and while it is being stopped.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, get, request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { startChecker } from '../support/checker.js';
import { BIN, startServer, until } from '../support/installed.js';

async function start(t, answer, ...flags) {
  const upstream = await startChecker({ answer: (...args) => answer(...args) || true });
  t.after(upstream.close);
  const proxy = await startServer(t, [BIN, 'proxy', '--port=0', '--upstream', upstream.origin, ...flags]);
  const open = () => connect(new URL(proxy.origin).port, '127.0.0.1');
  return { ...proxy, open, seen: upstream.seen };
}

const head = (path, version = '1.1') => `GET /api/v1/${path} HTTP/${version}\r\nHost: localhost\r\n\r\n`;

test('a response with no length is complete only if the upstream ended it', async (t) => {
  const endings = { closed: (socket) => socket.end(), reset: (socket) => socket.resetAndDestroy(), silent() {} };
  const { origin, open, log } = await start(
    t,
    ({ socket, url }) => {
      socket.write('HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n{"a":');
      setTimeout(endings[url.slice(8)], 100, socket);
    },
    '--timeout=1',
  );
  const inHttp10 = (path) => {
    const socket = open();
    socket.write(head(path, '1.0'));
    return text(socket);
  };
  assert.equal(await (await fetch(`${origin}/api/v1/closed`)).text(), '{"a":');
  assert.match(await inHttp10('closed'), /\{"a":$/);
  for (const path of ['reset', 'silent']) {
    await assert.rejects(fetch(`${origin}/api/v1/${path}`).then((response) => response.text()));
    await assert.rejects(inHttp10(path), { code: 'ECONNRESET' });
  }
  await until(() => log().match(/aborted/g)?.length === 4);
  assert.match(log(), /closed 200\n.*reset aborted upstream_failed: .*broke off.*silent aborted upstream_silent/s);
});

test('a client that reads slowly gets the whole response', async (t) => {
  const { origin, log } = await start(t, (_, response) => response.end(Buffer.alloc(30e6, 'a')), '--timeout=1');
  const [response] = await once(get(`${origin}/api/v1/a`), 'response');
  await sleep(2000);
  assert.equal((await text(response)).length, 30e6);
  await until(() => log().includes('/a 200\n'));
});

test('after Ctrl+C, keep-alive clients get their responses, and nothing more is forwarded', async (t) => {
  const waiting = [];
  const { origin, child, log, seen } = await start(t, (_, response) => waiting.push(response));
  const agent = new Agent({ keepAlive: true });
  const order = () =>
    once(request(`${origin}/api/v1/a`, { method: 'POST', agent }).end('{}'), 'response').then(
      ([response]) => text(response).then(() => response.statusCode),
      ({ code }) => code,
    );
  const clients = [1, 2, 3].map(async () => [await order(), await order()]);
  const ended = once(child, 'close');
  await until(() => waiting.length === 3);
  child.kill('SIGINT');
  await until(() => log().includes('Waiting'));
  for (const [index, response] of waiting.entries()) {
    response.end();
    assert.deepEqual(await clients[index], [200, 'ECONNREFUSED']);
  }
  assert.deepEqual([(await ended)[1], seen.length], ['SIGINT', 3]);
});

test('a request that is pipelined after Ctrl+C is not forwarded', async (t) => {
  const waiting = [];
  const { open, child, log, seen } = await start(t, (_, response) => waiting.push(response));
  const socket = open();
  socket.write(head('first') + head('second'));
  await until(() => waiting.length === 2);
  child.kill('SIGINT');
  await until(() => log().includes('Waiting'));
  socket.write(head('late'));
  await sleep(100);
  for (const response of waiting) response.end();
  assert.deepEqual([(await text(socket)).match(/HTTP\/1.1 200/g).length, seen.length], [2, 2]);
});

test('pipelined requests are all logged when their client hangs up, and Ctrl+C still works', async (t) => {
  const { open, child, log, seen } = await start(t, () => {});
  const socket = open();
  socket.write(head('first') + head('second'));
  await until(() => seen.length === 2);
  socket.resetAndDestroy();
  await until(() => /first aborted client_left/.test(log()) && /second aborted client_left/.test(log()));
  child.kill('SIGINT');
  assert.equal((await once(child, 'close'))[1], 'SIGINT');
});

test('a reset that arrives together with the last data is a failure too', async (t) => {
  const waiting = [];
  const { origin, child, log } = await start(t, ({ socket }) => waiting.push(socket));
  const body = fetch(`${origin}/api/v1/a`).then((response) => response.text());
  await until(() => waiting.length === 1);
  child.kill('SIGSTOP');
  await new Promise((resolve) => waiting[0].write('HTTP/1.1 200 OK\r\n\r\n{"a":', resolve));
  await once(waiting[0].resetAndDestroy(), 'close');
  child.kill('SIGCONT');
  await assert.rejects(body);
  await until(() => log().includes('aborted upstream_failed'));
});

test('the client gets the status of a response that ends after its head', async (t) => {
  const { origin, log } = await start(t, ({ socket }) =>
    socket.end('HTTP/1.1 201 Created\r\nContent-Length: 9\r\n\r\n'),
  );
  const response = await fetch(`${origin}/api/v1/a`);
  assert.equal(response.status, 201);
  await assert.rejects(response.text());
  await until(() => log().includes('broke off its 201 response'));
});

test('a body that is longer than its Content-Length is not forwarded in part', async (t) => {
  const { open, seen } = await start(t, (_, response) => response.end());
  const [socket, body] = [open(), 'note=café&qty=12'];
  socket.write(`POST /api/v1/a HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
  assert.match(await text(socket), /^HTTP\/1.1 400 .*counts bytes/s);
  assert.deepEqual(seen, []);
});

test('an unreadable request is refused only after the response to the request before it', async (t) => {
  const waiting = [];
  const { open } = await start(t, (_, response) => waiting.push(response));
  const socket = open();
  socket.write(head('order'));
  await until(() => waiting.length === 1);
  waiting[0].writeHead(201, { 'content-length': 4 }).write('ab');
  socket.write(head('café'));
  await sleep(100);
  waiting[0].end('cd');
  assert.match(await text(socket), /^HTTP\/1.1 201 .*\r\n\r\nabcdHTTP\/1.1 400 /s);
});

test('a GET is forwarded even if an unreadable request arrives with it', async (t) => {
  const { open, seen } = await start(t, (_, response) => response.writeHead(201).end());
  const socket = open();
  socket.write(head('menu') + head('café'));
  assert.match(await text(socket), /^HTTP\/1.1 201 .*HTTP\/1.1 400 /s);
  assert.deepEqual(
    seen.map(({ valid, target }) => [valid, target]),
    [[true, '/api/v1/menu']],
  );
});

test('Ctrl+C loses no line of a log whose reader is behind', async (t) => {
  const { origin, child, log, seen } = await start(t, (_, response) => response.end());
  child.stderr.pause();
  for (let count = 0; count < 100; count++) await (await fetch(`${origin}/api/v1/${'a'.repeat(8000)}`)).text();
  child.kill('SIGINT');
  await sleep(100);
  child.stderr.resume();
  await once(child, 'close');
  assert.deepEqual([seen.length, log().match(/ 200\n/g).length], [100, 100]);
});

test('a client that closes its sending side still gets the response', async (t) => {
  const { open, log } = await start(t, (_, response) => setTimeout(() => response.end('placed'), 200));
  assert.match(await text(open().end(head('a'))), /^HTTP\/1.1 200 .*placed/s);
  await until(() => /a 200 client_left: .*may not have read/.test(log()));
});

test('only a request that reached the upstream may have been carried out', async (t) => {
  const closed = await startChecker();
  closed.close();
  const refusing = await startServer(t, [BIN, 'proxy', '--port=0', '--upstream', closed.origin]);
  const resetting = await start(t, ({ socket }) => socket.destroy());
  const messageFrom = async ({ origin }) => (await (await fetch(`${origin}/api/v1/a`)).json()).error.message;
  assert.match(await messageFrom(refusing), /\(ECONNREFUSED\), so the request was not sent\.$/);
  assert.match(await messageFrom(resetting), /may still have carried out/);
});

test('a body that is longer than its stated length is not signed, whatever its last bytes are', async (t) => {
  const upstream = await startChecker();
  t.after(upstream.close);
  const { origin } = await startServer(t, [BIN, 'proxy', '--port=0', `--upstream=${upstream.origin}`]);
  const statusOf = async (method, body, length) => {
    const socket = connect(new URL(origin).port, '127.0.0.1');
    const stated = length === undefined ? '' : `Content-Length: ${length}\r\n`;
    socket.write(`${method} /api/v1/a HTTP/1.1\r\nHost: localhost\r\n${stated}\r\n${body}`);
    const [response] = await once(socket, 'data');
    socket.destroy();
    return `${response}`.split(' ')[1];
  };
  for (const body of ['name=José&size=XL', 'name=José&size=xl', 'name=José\n'])
    assert.equal(await statusOf('POST', body, body.length), '400', body);
  assert.equal(await statusOf('DELETE', '{"a":1}'), '400');
  assert.deepEqual(upstream.seen, []);
  assert.equal(await statusOf('POST', 'size=XL', 7), '200');
});
