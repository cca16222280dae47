import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { startChecker } from '../support/checker.js';
import { load } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';

const { createSignedFetch } = await load();
const { seen, origin, close } = await startChecker();
after(close);
const baseUrl = `${origin}/api/v1`;
const api = createSignedFetch({ secret: SECRET, baseUrl });

function refilling(pause) {
  const [chunk, letters] = [Buffer.alloc(2), [...'abc']];
  const next = (controller) =>
    letters.length > 0 ? controller.enqueue(chunk.fill(letters.shift())) : controller.close();
  return new ReadableStream({
    pull: (controller) => (pause ? sleep(pause).then(() => next(controller)) : next(controller)),
  });
}

async function* generating() {
  const chunk = Buffer.alloc(2);
  for (const letter of 'abc') yield chunk.fill(letter);
}

test('a stream that refills one buffer is sent as it was produced', async () => {
  for (const body of [() => refilling(5), () => refilling(0), generating]) {
    for (const signal of [undefined, new AbortController().signal]) {
      const init = () => ({ method: 'POST', body: body(), duplex: 'half', signal });
      await api('/a', init());
      await api(new Request(`${baseUrl}/a`, init()));
    }
  }
  assert.deepEqual(
    seen.splice(0).map(({ valid, body }) => `${valid} ${body}`),
    Array(12).fill('true aabbcc'),
  );
});

test('a stream that fails or is aborted halfway is not sent', async () => {
  const controller = new AbortController();
  const half = (pull) => new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from('half')), pull });
  const post = (body) => api('/a', { method: 'POST', body, signal: controller.signal });
  await assert.rejects(post(half((stream) => stream.error(new Error('broken')))), /broken/);
  await assert.rejects(post(half((stream) => stream.enqueue({}))), { code: 'invalid_body', requestSent: false });
  await assert.rejects(post(half(() => controller.abort())), { name: 'AbortError' });
  assert.deepEqual(seen, []);
});

test('requestSent says whether the server saw the request', async () => {
  let calls = 0;
  const clockFailsLater = createSignedFetch({ secret: SECRET, baseUrl, now: () => (calls++ ? -1 : Date.now()) });
  const alwaysFollows = createSignedFetch({
    secret: SECRET,
    baseUrl,
    fetch: (url, init) => fetch(url, { ...init, body: '{}', redirect: 'follow' }),
  });
  for (const [send, url, code, requestSent] of [
    [api, 'http://127.0.0.1:1/api/v1/a', 'foreign_origin', false],
    [api, '/../a', 'invalid_url', false],
    [api, '/a?to=http://127.0.0.1:1/api/v1/a', 'foreign_origin', true],
    [api, '/a?to=/login', 'invalid_url', true],
    [clockFailsLater, '/a?to=b', 'invalid_timestamp', true],
    [alwaysFollows, '/a?to=b', 'foreign_origin', true],
  ]) {
    await assert.rejects(send(url, { method: 'POST', body: '{}' }), { code, requestSent });
    assert.equal(seen.splice(0).length > 0, requestSent, url);
  }
});
