// The same calls of the signed fetch, in Node or in a browser.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { openPage, serveFiles } from '../support/browser.js';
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

export function testSignedFetchIn(runtime) {
  for (const engine of Object.keys(ENGINES)) {
    test(`the signed fetch in ${runtime} (${engine})`, async (t) => {
      const [own, other] = [await startChecker(), await startChecker()];
      t.after(own.close);
      t.after(other.close);
      const args = [SECRET, own.origin, other.origin];
      const results =
        runtime === 'node' ? await runScenario(await load(engine), ...args) : await inBrowser(t, runtime, engine, args);

      assert.deepEqual(results, {
        bodies: Object.keys(BODIES).map(() => 200),
        paths: PATHS.map(() => 200),
        marks: EACH_MARK.map(() => 200),
        accentedHost: engine === 'wasm' ? 'https://xn--bcher-kva.test/api/v1' : 'invalid_url',
        garbage: Array(4).fill('invalid_body'),
        iterable: runtime === 'node' ? 200 : 'invalid_body',
        // WebKit lets no script read such a Request.
        fileInRequest: Array(3).fill(runtime === 'webkit' ? 'invalid_body' : 200),
        axios: [200, 200],
        ky: [200, 200],
        foreign: Array(5).fill('foreign_origin'),
        redirect: runtime === 'node' ? 200 : 'foreign_origin',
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
