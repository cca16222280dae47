// The mock, and what it shares with the proxy.
// Needs: curl

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { BIN, programPath, run, startServer, succeed, until } from '../support/installed.js';
import { expectedHeader, headerOver, SECRET } from '../support/oracle.js';
import { send } from '../support/raw-http.js';

const signed = (path, body, more) => ({
  body,
  headers: { 'X-PX-Request-ID': expectedHeader(SECRET, path, body, Date.now()), ...more },
});

test('the mock answers 200, or 401 with the diagnosis', async (t) => {
  const { origin, log } = await startServer(t, [BIN, 'mock', '--port=0']);
  const verdict = async (path, ...headers) => {
    const flags = headers.flatMap((header) => ['-H', `X-PX-Request-ID: ${header}`]);
    const { stdout } = await succeed([
      programPath('curl'),
      '-s',
      '-w',
      '%{http_code}',
      '--data-binary',
      '{}',
      ...flags,
      origin + path,
    ]);
    const { valid, causes, note } = JSON.parse(stdout.slice(0, -3));
    assert.match(note, /not from Paytronix/);
    return [stdout.slice(-3), valid, ...causes.map(({ code }) => code)].join(' ');
  };
  const over = (url) => headerOver(SECRET, url, '{}', Date.now());
  assert.equal(await verdict('/api/v1/a?q=%C3%A9', over('/a?q=%C3%A9')), '200 true');
  assert.equal(await verdict('/api/v1/a', over(`${origin}/api/v1/a`)), '401 false full_url_signed');
  assert.equal(await verdict('/api/v1/a'), '401 false malformed_header');
  assert.equal(await verdict('/api/v1/a', over('/a'), over('/a')), '401 false malformed_header');
  assert.equal(await verdict('/a', over('/a')), '401 false invalid_url');
  assert.equal(await verdict('/api/v1/b?key=PRIVATE&PRIVATE=', over('/b?key=PRIVATE')), '401 false query_changed');
  await until(() => log().includes('/api/v1/b'));
  assert.match(log(), /^POST \/api\/v1\/a 401 full_url_signed: The client .+$/m);
  assert.doesNotMatch(log(), /PRIVATE/);
});

test('page serves the page and a mock, and nothing else', async (t) => {
  const { origin } = await startServer(t, [BIN, 'page', '--port=0'], { env: { PX_HMAC_SECRET: undefined } });
  assert.match((await send(origin, '/index.html?1')).text, /\n## unbash .*Permission to use/s);
  assert.equal((await send(origin, '/api/v1/a', signed('/api/v1/a', 'x'))).status, 200);
  assert.equal((await send(origin, '/../cli.js')).status, 404);
  assert.equal((await run([BIN, 'page', '--port', new URL(origin).port])).status, 2);
});

for (const name of ['mock', 'proxy']) {
  async function start(t, ...flags) {
    const upstream = await startChecker();
    t.after(upstream.close);
    const server = await startServer(t, [
      BIN,
      name,
      '--port=0',
      ...(name === 'proxy' ? ['--upstream', upstream.origin] : []),
      ...flags,
    ]);
    const status = async (headers, body) =>
      (await send(server.origin, '/api/v1/a', signed('/api/v1/a', body, headers))).status;
    return { ...server, status, seen: upstream.seen };
  }

  describe(name, () => {
    test('lets in only the hosts and pages that it should', async (t) => {
      const { origin, status, seen } = await start(t, '--allow-origin=https://app.test');
      for (const headers of [
        { host: 'rebound.test' },
        { host: '127.0.0.1.rebound.test' },
        { origin: 'https://other.test' },
        { origin: 'null' },
        { origin: 'http://localhost.other.test' },
        { 'sec-fetch-site': 'cross-site' },
      ]) {
        assert.equal(await status(headers), 403, JSON.stringify(headers));
      }
      for (const headers of [{ origin: 'http://localhost:5173' }, { 'sec-fetch-site': 'same-site' }]) {
        assert.equal(await status(headers), name === 'mock' ? 200 : 403);
      }
      const asking = {
        origin: 'https://app.test',
        'access-control-request-method': 'PUT',
        'access-control-request-headers': 'x-px-request-id',
      };
      const preflight = await send(origin, '/api/v1/a', { method: 'OPTIONS', headers: asking });
      assert.deepEqual(
        [preflight.status, preflight.headers['access-control-allow-headers'], seen],
        [204, 'x-px-request-id', []],
      );
      const allowed = await send(
        origin,
        '/api/v1/a',
        signed('/api/v1/a', '', { origin: 'https://app.test', host: 'localhost:1' }),
      );
      assert.deepEqual([allowed.status, allowed.headers['access-control-allow-origin']], [200, 'https://app.test']);
      assert.equal(allowed.headers['access-control-expose-headers'], 'Date');
      assert.ok(Math.abs(Date.parse(allowed.headers.date) - Date.now()) < 60_000);
    });

    test('says what is wrong with a request that Node cannot parse, and with a proxy setting', async (t) => {
      const { origin, log } = await start(t);
      const header = expectedHeader(SECRET, '/api/v1/a');
      const get = (line) => `GET /api/v1/a HTTP/1.1\r\nHost: localhost\r\n${line}\r\n\r\n`;
      for (const [text, reason] of [
        [get(`X-PX-Request-ID>: ${header}`), /400.*named X-PX-Request-ID>/s],
        ...['\n', '\r\n'].map((end) => [
          get(`X-PX-Request-ID: ${header.replace(/.{76}/, `$&${end}`)}`),
          /400.*line end in it.*base64 -w0/s,
        ]),
        ['CONNECT h.test:443 HTTP/1.1\r\nHost: h.test:443\r\n\r\n', /405.*proxy setting/s],
        ['GET http://h.test/api/v1/a HTTP/1.1\r\nHost: h.test\r\nConnection: close\r\n\r\n', /400.*proxy setting/s],
      ]) {
        const socket = connect(new URL(origin).port, '127.0.0.1');
        socket.write(text);
        assert.match(Buffer.concat(await socket.toArray()).toString(), reason);
        await until(() => reason.test(log()));
      }
    });

    test('refuses a body past the limit, however it is sent', async (t) => {
      const { status, seen } = await start(t, '--max-body=1000');
      for (const headers of [
        {},
        { 'transfer-encoding': 'chunked' },
        { expect: '100-continue', 'content-length': 1001 },
      ]) {
        assert.equal(await status(headers, 'x'.repeat(1001)), 413);
      }
      assert.equal(await status({ connection: 'keep-alive' }, 'x'.repeat(5_000_000)), 413);
      assert.deepEqual(seen, []);
      assert.equal(await status({ expect: '100-continue' }, 'x'.repeat(1000)), 200);
    });

    test('survives aborted and broken requests, and logs no credential', async (t) => {
      const { origin, status, log, seen } = await start(t);
      const socket = connect(new URL(origin).port, '127.0.0.1');
      socket.write('POST /api/v1/cut HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 9\r\n\r\n');
      await once(socket, 'data');
      socket.write('half', () => socket.resetAndDestroy());
      await once(connect(new URL(origin).port, '127.0.0.1').end('\0 nonsense\r\n\r\n').resume(), 'close');
      assert.match((await send(origin, '/api/v1/\xe9')).text, /Percent-encode it/);
      assert.equal((await send(origin, `${origin.replace('//', '//PRIVATE@')}/api/v1/a`)).status, 400);
      assert.deepEqual(seen, []);

      const path = '/api/v1/a?key=PRIVATE&access_token=PRIVATE&PRIVATE';
      await send(origin, path, signed(path, 'PRIVATE'));
      for (const mistyped of ['a&key=PRIVATE', 'a%3Fkey=PRIVATE', 'key=PRIVATE', 'a?PRIVATE=='])
        await send(origin, `/api/v1/${mistyped}`);
      assert.equal(await status(), 200);
      await until(() => log().includes('GET /api/v1/a 200') && log().includes('POST /api/v1/cut aborted'));
      assert.ok(log().includes('\nPOST /api/v1/a?key=***&access_token=***&*** 200'));
      assert.doesNotMatch(log(), new RegExp(`PRIVATE|${SECRET}`));
    });

    test('says when its port is taken', async (t) => {
      const { origin } = await start(t);
      const { status, stderr } = await run([
        BIN,
        name,
        '--port',
        new URL(origin).port,
        ...(name === 'proxy' ? ['--upstream', origin] : []),
      ]);
      assert.equal(status, 2);
      assert.match(stderr, /cannot listen on port/);
    });
  });
}
