// Needs: chromium, libraries, puppeteer

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openPage, serveFiles } from '../support/browser.js';
import { startChecker } from '../support/checker.js';
import { readPackageFile } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { testSignedFetchIn } from './runtimes.js';

for (const runtime of ['node', 'chromium']) testSignedFetchIn(runtime);

test("a Service Worker can pass on a navigation's request", async (t) => {
  const files = {
    '/px.js': readPackageFile('px-hmac.min.js'),
    '/worker.js': `importScripts('/px.js');
      const signedFetch = PxHmac.createSignedFetch({ secret: '${SECRET}' });
      onfetch = (event) => event.request.url.includes('/api/v1') && event.respondWith(signedFetch(event.request));`,
  };
  const { seen, origin, close } = await startChecker({
    answer: ({ url }, response) =>
      response.writeHead(200, { 'content-type': url in files ? 'text/javascript' : 'text/html' }).end(files[url]),
  });
  t.after(close);
  const page = await openPage(t, 'chromium', origin);
  await page.evaluate(() => navigator.serviceWorker.register('/worker.js').then(() => navigator.serviceWorker.ready));
  await page.goto(`${origin}/api/v1/receipt?id=7`);
  assert.deepEqual(
    seen.filter(({ target }) => target.includes('/api/v1')).map(({ valid, target }) => [valid, target]),
    [[true, '/api/v1/receipt?id=7']],
  );
});

test('a strict Content-Security-Policy needs what the manual says', async (t) => {
  const { origin, close } = await startChecker();
  t.after(close);
  const outcome = async (script, allowed) => {
    const read = (path) => (path === '/px.js' ? readPackageFile(script) : '<script src="/px.js"></script>');
    const policy = `default-src 'none'; script-src 'self' ${allowed}; connect-src ${origin}`;
    const page = await openPage(t, 'chromium', await serveFiles(t, read, { 'content-security-policy': policy }));
    return page.evaluate(
      (secret, url) =>
        PxHmac.createSignedFetch({ secret })(url).then(
          ({ status }) => status,
          ({ code }) => code,
        ),
      SECRET,
      `${origin}/api/v1/a`,
    );
  };
  assert.equal(await outcome('px-hmac.min.js', "'wasm-unsafe-eval'"), 200);
  assert.equal(await outcome('px-hmac.min.js', ''), 'wasm_unavailable');
  assert.equal(await outcome('px-hmac.nowasm.min.js', ''), 200);
});
