import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { BROWSERS, launch, serveFiles } from '../support/browser.js';
import { startChecker } from '../support/checker.js';
import { ENGINES, load, readPackageFile } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { BODIES, PATHS, runScenario } from './scenario.js';

async function inBrowser(t, name, engine, args) {
  const entryPoints = [fileURLToPath(new URL('scenario.js', import.meta.url))];
  const scenario = buildSync({ entryPoints, bundle: true, format: 'esm', write: false }).outputFiles[0].text;
  const files = { '/scenario.js': scenario, '/px.js': readPackageFile(ENGINES[engine]) };
  const browser = await launch(name);
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(await serveFiles(t, (path) => files[path] ?? '<!doctype html>'));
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
