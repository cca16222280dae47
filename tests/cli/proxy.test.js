// Needs: curl, openssl, postman

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createTlsServer } from 'node:https';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { listen, startChecker } from '../support/checker.js';
import { BIN, programPath, project, startServer, succeed, tool, until } from '../support/installed.js';
import { send } from '../support/raw-http.js';

const BYTES = Buffer.alloc(2_000_000, Buffer.of(0, 255, 13, 10));
const startProxy = (t, upstream, flags = [], env = {}) =>
  startServer(t, [BIN, 'proxy', '--port=0', '--upstream', upstream, ...flags], { env });

async function start(t, answer, flags) {
  const upstream = await startChecker({ answer });
  t.after(upstream.close);
  return { upstream, seen: upstream.seen, ...(await startProxy(t, upstream.origin, flags)) };
}

test('the target and the body pass byte for byte', async (t) => {
  const { origin, seen } = await start(t);
  for (const target of ['/api/v1/a/../b/./%2e?', `/api/v1//"{a}"\\?q='<|>'%zz#top`, '//other.test/api/v1/a']) {
    await send(origin, target, { body: 'x' });
    assert.deepEqual([seen.at(-1).target, seen.at(-1).valid], [target, true]);
  }
  const cwd = project({ 'body.bin': BYTES });
  for (const flags of [[], ['-H', 'Transfer-Encoding: chunked'], ['-X', 'GET'], ['-X', 'DELETE']]) {
    await succeed([programPath('curl'), '-sf', '--data-binary', '@body.bin', ...flags, `${origin}/api/v1/a`], { cwd });
    assert.ok(seen.at(-1).body.equals(BYTES));
  }
  assert.equal((await send(origin, '/no-prefix')).status, 400);
  assert.equal(seen.length, 7);
});

test('a request with "px-hmac: off" or a signature of its own is passed on as it is', async (t) => {
  const { origin, seen, log } = await start(t);
  await send(origin, '/api/v1/a', { headers: { 'PX-HMAC': 'Off', 'X-PX-Request-ID': 'bogus' }, body: 'x' });
  await send(origin, '/health', { headers: { 'px-hmac': 'off' } });
  await send(origin, '/api/v1/b', { headers: { 'px-hmac': 'on', 'X-PX-Request-ID': 'bogus' } });
  await send(origin, '/api/v1/c', { headers: { 'px-hmac': 'on' } });
  assert.deepEqual(
    seen.map(({ target, body, valid, headers }) => [target, `${body}`, valid || headers['x-px-request-id']]),
    [
      ['/api/v1/a', 'x', 'bogus'],
      ['/health', '', undefined],
      ['/api/v1/b', '', 'bogus'],
      ['/api/v1/c', '', true],
    ],
  );
  await until(() => /\/api\/v1\/b 401 not_signed: .*its own X-PX-Request-ID/.test(log()));
});

test('end-to-end headers pass both ways, and hop-by-hop headers do not', async (t) => {
  const zipped = gzipSync('reply');
  const reply = {
    'content-disposition': Buffer.from('attachment; filename="reçu€"').toString('latin1'),
    'content-length': zipped.length,
    'set-cookie': ['a=1', 'b=2'],
    'content-encoding': 'gzip',
    connection: 'x-hop',
    'x-hop': '1',
  };
  const { origin, seen, upstream } = await start(t, (_, response) => response.writeHead(418, reply).end(zipped));
  const headers = {
    'X-Kept': ['1', '2'],
    Connection: 'close, X-Hop, X-PX-Request-ID',
    'X-Hop': '1',
    TE: 'trailers',
    'Proxy-Authorization': 'x',
  };
  const answer = await send(origin, '/api/v1/a', { headers });
  assert.equal(answer.headers['content-disposition'], reply['content-disposition']);
  assert.deepEqual(Object.keys(seen[0].headers).sort(), ['connection', 'host', 'x-kept', 'x-px-request-id']);
  assert.deepEqual(
    [seen[0].valid, seen[0].headers['x-kept'], seen[0].headers.host],
    [true, '1, 2', new URL(upstream.origin).host],
  );
  assert.deepEqual([answer.status, answer.headers['set-cookie'], answer.bytes], [418, ['a=1', 'b=2'], zipped]);
  assert.deepEqual([answer.headers['x-hop'], answer.headers['access-control-allow-origin']], [undefined, undefined]);
});

test('a redirect within the upstream comes back through the proxy, and another origin gets no signature', async (t) => {
  const { origin, seen, upstream } = await start(t);
  const other = await startChecker();
  t.after(other.close);
  const follow = (to) => succeed([programPath('curl'), '-sL', '-d', 'x', `${origin}/api/v1/a?to=${to}/api/v1/b`]);
  for (const to of ['', upstream.origin, upstream.origin.replace('http:', ''), other.origin]) await follow(to);
  assert.deepEqual(
    seen.map(({ valid }) => valid),
    Array(7).fill(true),
  );
  assert.deepEqual(
    other.seen.map(({ signed }) => signed),
    [false],
  );
});

test("Newman's files, inherited auth and a 307 are accepted", async (t) => {
  const { origin, seen, upstream } = await start(t);
  const post = (path, body) => ({ request: { method: 'POST', url: `${origin}/api/v1${path}`, body } });
  const collection = {
    auth: { type: 'apikey', apikey: { key: 'key', value: 'inherited', in: 'query' } },
    item: [
      post('/file', { mode: 'file', file: { src: 'body.bin' } }),
      post('/form', { mode: 'formdata', formdata: [{ key: 'f', type: 'file', src: 'body.bin' }] }),
      post(`/moved?to=${upstream.origin}/api/v1/here`, { mode: 'raw', raw: 'again' }),
    ],
  };
  await succeed([tool('newman'), 'run', 'c.json'], { cwd: project({ 'c.json': collection, 'body.bin': BYTES }) });
  assert.deepEqual(
    seen.map(({ valid }) => valid),
    [true, true, true, true],
  );
  assert.deepEqual(
    [seen[0].target, seen[0].body.equals(BYTES), seen[1].body.includes(BYTES), `${seen[3].body}`],
    ['/api/v1/file?key=inherited', true, true, 'again'],
  );
});

test('200 requests at once are all valid', async (t) => {
  const { origin, seen } = await start(t);
  const answers = await Promise.all(
    Array.from({ length: 200 }, (_, n) => send(origin, `/api/v1/${n}`, { body: `${n};`.repeat(n * 50 + 1) })),
  );
  assert.deepEqual(
    answers.map(({ status }) => status),
    Array(200).fill(200),
  );
  assert.ok(seen.every(({ target, body }) => `${body}`.startsWith(`${target.slice(8)};`)));
});

test('an upstream that is dead gives 502, and one that is silent 504', async (t) => {
  const faults = {
    '/api/v1/silent': () => true,
    '/api/v1/reset': ({ socket }) => socket.resetAndDestroy(),
    '/api/v1/nonsense': ({ socket }) => socket.end('nonsense'),
    '/api/v1/status': ({ socket }) => socket.end('HTTP/1.1 099 Odd\r\n\r\n'),
    '/api/v1/half': (_, response) => response.write('half') || true,
  };
  const { origin, upstream, log } = await start(t, (request, response) => faults[request.url]?.(request, response), [
    '--timeout=1',
  ]);
  const status = async (name) => (await send(origin, `/api/v1/${name}`)).status;
  assert.deepEqual(
    [await status('silent'), await status('reset'), await status('nonsense'), await status('status')],
    [504, 502, 502, 502],
  );
  await assert.rejects(status('half'), { code: 'ECONNRESET' });
  upstream.close();
  assert.equal(await status('a'), 502);
  await until(() => log().includes('/api/v1/a '));
  assert.match(log(), /silent 504 upstream_silent: .*reset 502 upstream_failed: .*ECONNRESET/s);
  assert.match(log(), /half aborted upstream_silent: .*\/a 502 upstream_failed: .*ECONNREFUSED/s);
});

for (const isImpatient of [false, true]) {
  test(`on Ctrl+C, a request in flight ${isImpatient ? 'is logged as cut off by a second one' : 'finishes'}`, async (t) => {
    const waiting = [];
    const { origin, log, child } = await start(t, (_, response) => waiting.push(response));
    const outcome = send(origin, '/api/v1/order', { body: 'x' }).then(
      ({ text }) => text,
      ({ code }) => code,
    );
    const ended = once(child, 'close');
    await until(() => waiting.length > 0);
    child.kill('SIGINT');
    await until(() => log().includes('Waiting'));
    await assert.rejects(send(origin, '/api/v1/late'), { code: 'ECONNREFUSED' });

    if (isImpatient) await until(() => !child.kill('SIGINT'));
    else waiting[0].end('placed');
    assert.deepEqual([await outcome, (await ended)[1]], [isImpatient ? 'ECONNRESET' : 'placed', 'SIGINT']);
    assert.match(log(), isImpatient ? /order aborted cut_off: / : /order 200\n/);
  });
}

test('TLS is verified, whatever the environment says', async (t) => {
  const cwd = project();
  const certify =
    'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert';
  await succeed([programPath('openssl'), ...certify.split(' ')], { cwd });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(cwd, name)));
  const upstream = await listen(
    createTlsServer({ key, cert }, (request, response) => response.end(request.headers['x-px-request-id'])),
    'https',
  );
  t.after(upstream.close);

  const through = async (env) => send((await startProxy(t, upstream.origin, [], env)).origin, '/api/v1/a');
  const refused = await through({ NODE_TLS_REJECT_UNAUTHORIZED: '0' });
  assert.equal(refused.status, 502);
  assert.match(refused.text, /SELF_SIGNED/);
  assert.equal((await through({ NODE_EXTRA_CA_CERTS: join(cwd, 'cert') })).text.length, 80);
});

test("the upstream's status text is passed on, and /api/v1 in a query is not signed", async (t) => {
  const upstream = await startChecker({ answer: (_, response) => response.writeHead(401, 'Signature Too Old').end() });
  t.after(upstream.close);
  const { origin } = await startServer(t, [BIN, 'proxy', '--port=0', '--upstream', upstream.origin]);
  assert.equal((await fetch(`${origin}/api/v1/a`)).statusText, 'Signature Too Old');
  assert.deepEqual([(await fetch(`${origin}/login?next=/api/v1/a`)).status, upstream.seen.length], [400, 1]);
});
