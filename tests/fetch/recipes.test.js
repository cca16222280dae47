// The docs' recipes that need no browser.
// Needs: libraries

import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { runnableExamples, toolExample } from '../support/docs.js';
import { load } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { bundle, checker } from './recipes.js';

test("k6's script, with stand-ins for k6's modules", async (t) => {
  const { origin, arrived } = await checker(t);
  const script = bundle(toolExample('// In a k6 script'), origin, "export { default } from './example.js';", {
    external: ['k6/*'],
  });
  let answered;
  const k6 = {
    hmac: (hash, key, text, encoding) => createHmac(hash, key).update(text).digest(encoding),
    b64encode: btoa,
    post(url, body, { headers }) {
      answered = once(request(url, { method: 'POST', headers }).end(body), 'response');
    },
  };
  runInNewContext(`${script}; app.default();`, { require: () => k6, __ENV: { PX_HMAC_SECRET: SECRET } });
  await answered;
  assert.deepEqual(arrived(), [[true, '/api/v1/stores/caf%C3%A9%7C%F0%9F%8C%AE/orders?key=k', '{"id":"taco"}']]);
});

test('nock that starts late gets the order', async (t) => {
  const { origin, seen } = await checker(t);
  const api = (await load()).createSignedFetch({ secret: SECRET, baseUrl: `${origin}/api/v1` });
  const { default: nock } = await import('nock');
  t.after(nock.restore);
  nock(origin).post('/api/v1/orders', '{}').reply(201);
  assert.deepEqual([(await api('/orders', { method: 'POST', body: '{}' })).status, seen.length], [201, 0]);
});

test('the axios recipe refuses an axios that would ignore the signed fetch', async () => {
  const recipe = runnableExamples('docs/front-ends.md').find((code) => code.includes('axios.VERSION'));
  const [versionCheck] = /^if \(axios.VERSION.*/m.exec(recipe);
  const runWith = (VERSION) => () => runInNewContext(versionCheck, { axios: { VERSION } });
  for (const version of ['0.30.0', '1.7.9', '1.11.0']) assert.throws(runWith(version), /axios/);
  for (const version of ['1.12.0', '1.100.0', '2.0.0']) assert.doesNotThrow(runWith(version));
});

test('advice in Node is about Node', async () => {
  const { createSignedFetch } = await load();
  assert.throws(() => createSignedFetch({ secret: SECRET, baseUrl: '/api/v1' }), /whole http or https URL\.$/);

  const api = createSignedFetch({ secret: SECRET, fetch: () => assert.fail('it was sent') });
  const used = new Request('https://h.test/api/v1/a', { method: 'POST', body: '{}' });
  await used.text();
  await assert.rejects(api(used), { code: 'invalid_body', message: /already been read/, requestSent: false });

  const { default: axios } = await import('axios');
  const sent = axios.postForm('https://h.test/api/v1/a', { a: 1 }, { adapter: 'fetch', env: { fetch: api } });
  await assert.rejects(sent, ({ cause }) => /global FormData/.test(cause.message) && cause.requestSent === false);
});
