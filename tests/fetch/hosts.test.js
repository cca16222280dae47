import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { BROWSERS, openPage, serveFiles } from '../support/browser.js';
import { startChecker } from '../support/checker.js';
import { ENGINES, load, readPackageFile } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { PATHS } from './paths.js';
import { BODIES, EACH_MARK, runScenario } from './scenario.js';

async function inBrowser(t, name, engine, args) {
  const entryPoints = [fileURLToPath(new URL('scenario.js', import.meta.url))];
  const scenario = buildSync({ entryPoints, bundle: true, format: 'esm', write: false }).outputFiles[0].text;
  const files = { '/scenario.js': scenario, '/px.js': readPackageFile(ENGINES[engine]) };
  const page = await openPage(t, name, await serveFiles(t, (path) => files[path] ?? '<!doctype html>'));
  return page.evaluate(
    async (given) => (await import('/scenario.js')).runScenario(await import('/px.js'), ...given),
    args,
  );
}

for (const host of ['node', ...BROWSERS]) {
  for (const engine of Object.keys(ENGINES)) {
    test(`the signed fetch in ${host} (${engine})`, async (t) => {
      const [own, other] = [await startChecker(), await startChecker()];
      t.after(own.close);
      t.after(other.close);
      const args = [SECRET, own.origin, other.origin];
      const results =
        host === 'node' ? await runScenario(await load(engine), ...args) : await inBrowser(t, host, engine, args);

      assert.deepEqual(results, {
        bodies: Object.keys(BODIES).map(() => 200),
        paths: PATHS.map(() => 200),
        marks: EACH_MARK.map(() => 200),
        accentedHost: 'https://xn--bcher-kva.test/api/v1',
        garbage: Array(4).fill('invalid_body'),
        iterable: host === 'node' ? 200 : 'invalid_body',
        // WebKit lets no script read such a Request.
        fileInRequest: Array(3).fill(host === 'webkit' ? 'invalid_body' : 200),
        axios: [200, 200],
        ky: [200, 200],
        foreign: Array(5).fill('foreign_origin'),
        redirect: host === 'node' ? 200 : 'foreign_origin',
        aborted: ['AbortError', 'AbortError'],
      });
      assert.deepEqual(other.seen, []);
      assert.deepEqual(
        own.seen.filter(({ valid, target }) => !valid || target.includes('never')),
        [],
      );

      assert.deepEqual(
        own.seen.slice(results.bodies.length, results.bodies.length + PATHS.length).map(({ target }) => target),
        PATHS.map(([, sent]) => `/api/v1${sent}`),
      );
      const meaningOf = (target) => {
        const { pathname, searchParams } = new URL(target, own.origin);
        return [pathname.split('/').map(unescape), [...searchParams]];
      };
      assert.deepEqual(
        own.seen
          .slice(results.bodies.length + PATHS.length)
          .slice(0, EACH_MARK.length)
          .map(({ target }) => meaningOf(target)),
        EACH_MARK.map((path) => meaningOf(`/api/v1${path}`)),
      );
      Object.entries(BODIES).forEach(([name, [, body, type]], index) => {
        const { body: arrived, headers } = own.seen[index];
        if (body instanceof RegExp) assert.match(arrived.toString(), body, name);
        else assert.ok(arrived.equals(Buffer.from(body)), name);
        assert.match(headers['content-type'] ?? '', type ?? /^$/, name);
        const boundary = /boundary=(.+)/.exec(headers['content-type'])?.[1];
        if (boundary) assert.ok(arrived.includes(`--${boundary}--`), name);
      });
    });
  }
}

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
