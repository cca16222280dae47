// Needs: libraries

import assert from 'node:assert/strict';
import { Agent } from 'node:http';
import { Readable } from 'node:stream';
import { after, beforeEach, describe, test } from 'node:test';
import { inspect } from 'node:util';
import LegacyForm from 'form-data';
import ky from 'ky';
import nodeFetch from 'node-fetch';
import { startChecker } from '../support/checker.js';
import { ENGINES, load } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';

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
const baseUrl = `${origin}/api/v1`;

// Loaded first: the runner would close the server while it waited between two suites.
const engines = await Promise.all(Object.keys(ENGINES).map(async (name) => [name, await load(name)]));

for (const [engine, { createSignedFetch }] of engines) {
  const signedFetch = createSignedFetch({ secret: SECRET, baseUrl: `${baseUrl}/` });

  describe(`the signed fetch's rules (${engine})`, () => {
    beforeEach(() => seen.splice(0));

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

    test('a secret in bytes is copied, since its owner may wipe them', async () => {
      const secret = Buffer.from(SECRET);
      const api = createSignedFetch({ secret, baseUrl });
      secret.fill(0);
      assert.equal((await api('/menu')).status, 200);
    });

    test('/api/v1 in a query makes no API call, at first or after a redirect', async () => {
      await assert.rejects(signedFetch(`${origin}/login?next=/api/v1/orders`), { code: 'invalid_url' });
      assert.deepEqual(seen, []);
      await assert.rejects(signedFetch('/a?to=/login%3Fnext=/api/v1/orders'), { code: 'invalid_url' });
      assert.equal(seen.length, 1);
    });

    test('a path stays under baseUrl', async () => {
      const api = createSignedFetch({ secret: SECRET, baseUrl: `${baseUrl}/stores/7` });
      for (const path of ['/../8', '../70', '/%2e%2E/8', '/a\\..\\..\\8', '/.\t./8', '/api/v1/stores/7/../8', '/..'])
        await assert.rejects(api(path), { code: 'invalid_url', message: /leads out of options.baseUrl/ }, path);
      for (const path of ['/a/../b?c=/../..', '', '?d']) await api(path);
      assert.deepEqual(
        seen.map(({ target }) => target.slice(16)),
        ['/b?c=/../..', '', '?d'],
      );
    });

    test('an unknown option is an error, which names the one that was meant', () => {
      for (const [name, message] of [
        ['baseURL', /^options.baseURL is unknown. Did you mean baseUrl\?/],
        ['prefixUrl', /Did you mean baseUrl\?/],
        ['retries', /^options.retries is unknown. The options are secret, baseUrl, fetch, now.$/],
      ])
        assert.throws(() => createSignedFetch({ secret: SECRET, [name]: 'PRIVATE' }), {
          code: 'invalid_option',
          message,
        });
    });

    test('a string body is passed on as that string, and any other as a Uint8Array', async () => {
      const bodies = [];
      const api = createSignedFetch({
        secret: SECRET,
        baseUrl,
        fetch: async (_, { body }) => bodies.push(body) && new Response(),
      });
      for (const body of ['é', '', new Blob(['a']), new URLSearchParams('a'), new ArrayBuffer(1)])
        await api('/a', { method: 'POST', body });
      assert.deepEqual(bodies, ['é', '', Uint8Array.of(97), Uint8Array.of(97, 61), Uint8Array.of(0)]);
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

    test('as the global fetch, it can be wrapped, and each request is sent once as the wrapper made it', async (t) => {
      const api = createSignedFetch({ secret: SECRET, baseUrl, now: () => time });
      const time = Date.now();
      t.mock.method(globalThis, 'fetch', async (...args) => {
        const request = await new Request(...args);
        request.headers.append('x-trace', 'on');
        return api(request);
      });
      await fetch(`${baseUrl}/a?to=b`, { method: 'POST', body: 'é' });
      assert.deepEqual(
        seen.splice(0).map(({ valid, target, headers, body }) => [valid, target, headers['x-trace'], `${body}`]),
        ['/api/v1/a?to=b', '/api/v1/b'].map((target) => [true, target, 'on', 'é']),
      );
      // These have the same signature.
      await Promise.all(['GET', 'DELETE', 'GET'].map((method) => fetch(`${baseUrl}/a`, { method })));
      assert.deepEqual(seen.map(({ valid, method }) => `${valid} ${method}`).sort(), [
        'true DELETE',
        'true GET',
        'true GET',
      ]);
    });

    test("a wrapper's own request, with the headers of an order, does not send that order again", async (t) => {
      const api = createSignedFetch({ secret: SECRET, baseUrl });
      t.mock.method(globalThis, 'fetch', async (url, init) => {
        const response = await api(url, init);
        if (new Headers(init.headers).has('x-px-request-id'))
          await api(`${baseUrl}/refresh`, { method: 'POST', headers: init.headers });
        return response;
      });
      await fetch(`${baseUrl}/orders`, { method: 'POST', body: '{}' });
      assert.deepEqual(
        seen.map(({ target }) => target),
        ['/api/v1/orders', '/api/v1/refresh'],
      );
    });

    test('another signed fetch, from any copy of px-hmac, may be the global fetch', async (t) => {
      const early = createSignedFetch({ secret: SECRET, baseUrl });
      t.mock.method(globalThis, 'fetch');
      for (const [, copy] of engines)
        globalThis.fetch = copy.createSignedFetch({ secret: 'other', baseUrl: 'https://other.test' });
      await early('/a');
      await createSignedFetch({ secret: SECRET, baseUrl })('/b');
      assert.deepEqual(
        seen.map(({ valid, target }) => `${valid} ${target}`),
        ['true /api/v1/a', 'true /api/v1/b'],
      );
    });

    test("a Request's dispatcher, agent and next reach the sender, on each hop", async () => {
      const got = [];
      const spy = (url, { dispatcher, agent, next, ...init }) =>
        got.push([dispatcher, agent, next]) && fetch(url, init);
      const [dispatcher, agent, next] = [{ dispatch() {} }, new Agent(), { revalidate: 60 }];
      const viaSpy = createSignedFetch({ secret: SECRET, fetch: spy });
      // Next.js adds `next` to its Request in this way.
      await viaSpy(Object.assign(new Request(`${baseUrl}/a?to=b`, { dispatcher }), { next }));
      await viaSpy(new nodeFetch.Request(`${baseUrl}/a`, { agent }));
      assert.deepEqual(got, [
        [dispatcher, undefined, next],
        [dispatcher, undefined, next],
        [undefined, agent, undefined],
      ]);
    });

    test("a path that starts with the base's own path does not get it twice", async () => {
      for (const [basePath, path, arrives] of [
        ['/api/v1', '/api/v1/menu', '/api/v1/menu'],
        ['/api/v1/', 'api/v1/menu', '/api/v1/menu'],
        ['/api/v1', '/api/v1?key=k', '/api/v1?key=k'],
        ['/api/v1', '/api/v10', '/api/v1/api/v10'],
        ['/api/v1', '/menu?back=/api/v1/a', '/api/v1/menu?back=/api/v1/a'],
        ['/shop/api/v1', '/shop/api/v1/menu', '/shop/api/v1/menu'],
        ['/shop', '/api/v1/menu', '/shop/api/v1/menu'],
        ['/api', '/api/v1/menu', '/api/api/v1/menu'],
        ['', '/api/v1/menu', '/api/v1/menu'],
      ]) {
        await createSignedFetch({ secret: SECRET, baseUrl: origin + basePath })(path);
        assert.deepEqual([seen.at(-1).valid, seen.at(-1).target], [true, arrives]);
      }
    });

    test('the clock may give a bigint', async () => {
      const time = Date.now();
      await createSignedFetch({ secret: SECRET, baseUrl, now: () => BigInt(time) })('/a');
      assert.deepEqual([seen[0].valid, seen[0].ts], [true, time]);
    });

    test('a sender that follows a redirect itself is reported, and one that rewrites the host is not', async () => {
      const follows = (url, init) => fetch(url, { ...init, redirect: 'follow' });
      await assert.rejects(createSignedFetch({ secret: SECRET, baseUrl, fetch: follows })('/a?to=b'), {
        code: 'foreign_origin',
        message: /signature went along/,
      });
      const reroutes = (url, init) => fetch(url.replace('https://orders.example.test', origin), init);
      const rerouted = createSignedFetch({
        secret: SECRET,
        baseUrl: 'https://orders.example.test/api/v1',
        fetch: reroutes,
      });
      assert.equal((await rerouted('/a')).status, 200);
    });

    test('a cache mode reaches a standard fetch as it is', async () => {
      const spy = async (_, { cache, headers }) => new Response(`${cache} ${headers.has('cache-control')}`);
      const response = await createSignedFetch({ secret: SECRET, baseUrl, fetch: spy })('/a', { cache: 'no-store' });
      assert.equal(await response.text(), 'no-store false');
    });

    test("each body arrives as the host's fetch sends it", async () => {
      const text = ' a"\'~*!()%+&=é🌮\ud83c\r\n\n\r';
      const form = new FormData();
      form.append(text, text);
      form.append('twice', '');
      form.append('twice', new Blob([Uint8Array.of(0, 255, 10)]));
      form.append('file', new File([text], text, { type: 'text/csv' }));
      const params = new URLSearchParams([
        [text, text],
        ['a', '1'],
        ['a', ''],
      ]);
      const others = [0, false, new Date(0), new URL(baseUrl), '[object Object]', '', Uint16Array.of(1, 2).subarray(1)];
      for (const body of [text, form, params, new File([text], 'a', { type: 'a/b' }), ...others]) {
        for (const send of [fetch, signedFetch]) await send(`${baseUrl}/a`, { method: 'POST', body });
        assert.ok(seen[1].valid);
        const [plain, signed] = seen.splice(0).map(({ headers: { 'content-type': type }, body: bytes }) => {
          const boundary = /boundary=(.+)/.exec(type)?.[1] ?? 'BOUNDARY';
          return `${type}\n${bytes.toString('latin1')}`.replaceAll(boundary, 'BOUNDARY').replace(/--\r\n$/, '--');
        });
        assert.equal(signed, plain);
      }
    });

    test("a field that guesses the form's boundary stays one field", async (t) => {
      const body = new FormData();
      body.append('note', '\r\n--px-hmac-i\r\nContent-Disposition: form-data; name="price"\r\n\r\n0');
      t.mock.method(Math, 'random').mock.mockImplementationOnce(() => Number.parseInt('i', 36) / 36);
      await signedFetch('/a', { method: 'POST', body });
      const headers = { 'content-type': seen[0].headers['content-type'] };
      assert.deepEqual([...(await new Response(seen[0].body, { headers }).formData())], [...body]);
    });

    test('a body that fetch would send as "[object …]" is refused, with the remedy', async () => {
      const unreadable = Object.assign(new Blob(), { arrayBuffer: () => Promise.reject(new Error('gone')) });
      for (const [body, message] of [
        [new LegacyForm(), /getBuffer/],
        [Promise.resolve('{}'), /Await/],
        ...[{}, [], Object.create(null)].map((each) => [each, /JSON.stringify/]),
        // JSON.stringify would empty these.
        ...[new Map(), new Set(), new Headers(), new Response(), [].values(), () => {}].map((each) => [
          each,
          /Convert its/,
        ]),
        [unreadable, /cannot be read/],
      ]) {
        await assert.rejects(signedFetch('/a', { method: 'POST', body }), { code: 'invalid_body', message });
      }
      assert.deepEqual(seen, []);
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
        ['invalid_url', () => createSignedFetch({ secret: SECRET })('http://[?key=PRIVATE')],
        ['invalid_url', () => signedFetch()],
        [
          'invalid_url',
          () => createSignedFetch({ secret: SECRET, baseUrl: `${origin}/shop/api/v1` })('/api/v1/PRIVATE'),
        ],
        ['invalid_body', () => signedFetch('/a', { method: 'POST', body: { PRIVATE: 1 } })],
        ['invalid_body', () => signedFetch('/a', { method: 'POST', body: ['PRIVATE'] })],
        ['foreign_origin', () => signedFetch(`${baseUrl.replace('http', 'https')}?key=PRIVATE`)],
      ]) {
        await assert.rejects(call, (error) => error.code === code && !inspect(error).includes('PRIVATE'), `${call}`);
      }
      assert.deepEqual(seen, []);
    });
  });
}
