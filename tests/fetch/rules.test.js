import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { after, beforeEach, test } from 'node:test';
import { inspect } from 'node:util';
import ky from 'ky';
import { startChecker } from '../support/checker.js';
import { load } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';

const { createSignedFetch } = await load();
const { seen, origin, close } = await startChecker({
  answer({ url }, response) {
    if (url.endsWith('/loop')) return response.writeHead(302, { location: 'loop' }).end();
    if (url.endsWith('/accent'))
      return response.writeHead(302, { location: Buffer.from('é').toString('latin1') }).end();
    if (url.endsWith('/nowhere')) return response.writeHead(302).end();
    return url.endsWith('/busy') && seen.length < 2 && response.writeHead(503).end();
  },
});
after(close);
beforeEach(() => seen.splice(0));
const baseUrl = `${origin}/api/v1`;
const signedFetch = createSignedFetch({ secret: SECRET, baseUrl: `${baseUrl}/` });

test("redirects follow fetch's own rules, and each hop is signed", async () => {
  const summary = ({ method, target, body, headers }) => [
    method,
    target,
    `${body}`,
    headers['content-type'],
    headers['x-more'],
  ];
  for (const status of [301, 302, 303, 307, 308]) {
    for (const method of ['post', 'PUT', 'HEAD']) {
      const args = [
        `${baseUrl}/a?status=${status}&to=b?q=1`,
        { method, body: method === 'HEAD' ? null : 'text', headers: { 'x-more': '1' } },
      ];
      const [plain, signed] = [await fetch(...args), await signedFetch(...args)];
      const hops = seen.splice(0);
      assert.deepEqual(hops.slice(2).map(summary), hops.slice(0, 2).map(summary));
      assert.ok(hops[2].valid && hops[3].valid);
      assert.deepEqual([signed.status, signed.redirected, signed.url], [200, true, plain.url]);
    }
  }
});

test('odd redirects', async () => {
  assert.equal((await signedFetch('/accent')).url, `${baseUrl}/%C3%A9`);
  assert.equal((await signedFetch('/nowhere')).status, 302);
  assert.equal((await signedFetch('/a?to=b', { redirect: 'manual' })).status, 307);
  await assert.rejects(signedFetch('/a?to=b', { redirect: 'error' }), TypeError);
  await assert.rejects(signedFetch('/a?to=/login'), { code: 'invalid_url', message: /was sent, and redirected/ });
  seen.splice(0);
  await assert.rejects(signedFetch('/loop'), /more than 20 times/);
  assert.equal(seen.length, 21);
});

test('with no baseUrl, a call keeps to its own origin', async () => {
  const anywhere = createSignedFetch({ secret: SECRET });
  assert.equal((await anywhere(`${baseUrl}/a`)).status, 200);
  await assert.rejects(anywhere(`${baseUrl}/a?to=${baseUrl.replace('127.0.0.1', 'localhost')}/b`), {
    code: 'foreign_origin',
  });
  await assert.rejects(anywhere('/api/v1/a'), { code: 'invalid_url', message: /baseUrl/ });
});

test('a retry is signed anew, by the given clock', async () => {
  let time = Date.now() + 0.5;
  const now = () => ++time;
  await ky.put(`${baseUrl}/busy`, {
    json: {},
    fetch: createSignedFetch({ secret: SECRET, now }),
    retry: { delay: () => 0 },
  });
  assert.deepEqual(
    seen.map(({ valid, ts }) => [valid, ts]),
    [
      [true, time - 1.5],
      [true, time - 0.5],
    ],
  );
});

test("options reach the given fetch, and the caller's objects stay as they were", async () => {
  const [headers, { signal }] = [new Headers({ 'x-more': '1' }), new AbortController()];
  let got;
  const spy = async (_, init) => {
    got = init;
    return new Response();
  };
  await createSignedFetch({ secret: SECRET, fetch: spy })(
    new Request(baseUrl, { credentials: 'omit' }),
    Object.freeze({ headers, signal, next: 7 }),
  );
  assert.deepEqual([got.credentials, got.signal, got.next, got.headers.get('x-more')], ['omit', signal, 7, '1']);
  assert.deepEqual([...headers.keys()], ['x-more']);
});

test("Node's streams, and bytes that change after the call", async () => {
  await signedFetch('/a', {
    method: 'POST',
    body: Readable.from([Buffer.from('a'), Buffer.from('b')]),
    duplex: 'half',
  });
  const body = Buffer.from('cd');
  const sending = signedFetch('/a', { method: 'POST', body });
  body.fill(0);
  await sending;
  assert.deepEqual(
    seen.map((each) => [each.valid, `${each.body}`]),
    [
      [true, 'ab'],
      [true, 'cd'],
    ],
  );
});

test('it can replace the global fetch', async (t) => {
  t.mock.method(globalThis, 'fetch', createSignedFetch({ secret: SECRET, baseUrl }));
  assert.equal((await fetch('/a')).status, 200);
});

test('what it cannot sign is not sent, and the error quotes nothing', async () => {
  const make = (options) => async () => createSignedFetch({ secret: SECRET, baseUrl, ...options })('/a');
  for (const [code, call] of [
    ['invalid_option', async () => createSignedFetch()],
    ['invalid_option', make({ baseUrl: 'PRIVATE' })],
    ['invalid_option', make({ baseUrl: `${baseUrl}?key=PRIVATE` })],
    ['invalid_option', make({ now: Date.now() })],
    ['invalid_option', make({ fetch: 'PRIVATE' })],
    ['invalid_option', () => signedFetch('/a', { mode: 'no-cors' })],
    ['invalid_timestamp', make({ now: () => undefined })],
    ['invalid_url', () => signedFetch('/../../a?key=PRIVATE')],
    ['invalid_url', () => signedFetch(baseUrl.replace('//', '//user:PRIVATE@'))],
    ['invalid_url', () => signedFetch('http://[?key=PRIVATE')],
    ['invalid_url', () => signedFetch()],
    ['invalid_body', () => signedFetch('/a', { method: 'POST', body: { PRIVATE: 1 } })],
    ['invalid_body', () => signedFetch('/a', { method: 'POST', body: ['PRIVATE'] })],
    ['foreign_origin', () => signedFetch(`${baseUrl.replace('http', 'https')}?key=PRIVATE`)],
  ]) {
    await assert.rejects(call, (error) => error.code === code && !inspect(error).includes('PRIVATE'), `${call}`);
  }
  assert.deepEqual(seen, []);
});
