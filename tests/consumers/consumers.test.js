// Needs: chromium, puppeteer, test-runners, toolchains

import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { INSECURE_HOST, launch, serveFiles } from '../support/browser.js';
import { installed, project, startServer, succeed } from '../support/installed.js';
import { expectedHeader } from '../support/oracle.js';
import { PROJECTS, REQUEST } from './projects.js';

const HEADER = expectedHeader(...REQUEST);
const browser = await launch('chromium');
after(() => browser.close());

for (const [name, { source, build, run, serve, files, route, insecure, headers }] of Object.entries(PROJECTS)) {
  test(name, async (t) => {
    const cwd = project({ 'package.json': { dependencies: { 'px-hmac': '*' } }, ...source });
    cpSync(installed, join(cwd, 'node_modules/px-hmac'), { recursive: true });
    if (build) await succeed(build, { cwd });
    if (run) {
      const { output } = await succeed(run, { cwd });
      assert.ok(output.includes(HEADER), output);
      return;
    }

    const origin = serve
      ? (await startServer(t, serve, { cwd })).origin
      : await serveFiles(t, (path) => readFileSync(join(cwd, files, path)), headers);
    const page = await browser.newPage();
    t.after(() => page.close());
    page.on('pageerror', (error) => t.diagnostic(error.message));
    await page.goto(insecure ? origin.replace('127.0.0.1', INSECURE_HOST) : origin);
    const shown = await page.waitForFunction(() => (document.querySelector('p') ?? document.body).textContent.trim(), {
      polling: 'mutation',
    });
    assert.equal(await shown.jsonValue(), HEADER);
    if (route) assert.equal(await (await fetch(origin + route)).text(), HEADER);
  });
}
