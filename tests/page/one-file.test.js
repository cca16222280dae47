// pkg/px-hmac.html, opened from a disk.
// Needs: chromium, postman, puppeteer

import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launch } from '../support/browser.js';
import { startChecker } from '../support/checker.js';
import { BIN, project, readPackageFile, run, succeed, tool, until } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { openDemo } from '../support/page.js';
import { ORDERS, testViewsFromDiskIn } from './every-browser.js';

const folder = project();
await succeed([BIN, 'page', '--out', 'one.html'], { cwd: folder });
const FILE = pathToFileURL(join(folder, 'one.html')).href;

const byCommandLine = () => run([BIN, 'postman', 'in', '--out=-'], { cwd: project({ in: ORDERS }) });

test('page --out writes the one file, which may call nobody and has the notices', async () => {
  const html = readFileSync(join(folder, 'one.html'), 'utf8');
  assert.deepEqual([readdirSync(folder), html === readPackageFile('px-hmac.html')], [['one.html'], true]);
  const [policy] = /default-src 'none';[^"]*/.exec(html);
  assert.doesNotMatch(policy, /'self'|unsafe-inline|'unsafe-eval|http/);
  assert.match(html, /## acorn .*Permission is hereby granted/s);
  const { status, stderr } = await run([BIN, 'page', '--out', 'none/one.html'], { cwd: folder });
  assert.deepEqual([status, /cannot write the page/.test(stderr)], [2, true]);
});

testViewsFromDiskIn('chromium');

test("a collection that is signed in the file has the command line's bytes, and Newman sends it validly", async (t) => {
  const downloadPath = project();
  const browser = await launch('chromium', { downloadBehavior: { policy: 'allow', downloadPath } });
  const { page, drop, waitFor, text, requests } = await openDemo(t, browser, FILE);
  t.after(() => browser.close());
  const download = async (name) => {
    await waitFor('changes', name);
    await page.click('#changes button:last-child');
    await until(() => existsSync(join(downloadPath, name)));
    return readFileSync(join(downloadPath, name), 'utf8');
  };

  await drop('h1', 'orders.json', ORDERS);
  assert.equal(await download('orders.signed.json'), (await byCommandLine()).stdout);
  assert.match(await text('changes'), /1 of 1 request.*hmac_secret.*redirects/);
  assert.deepEqual(
    requests.map((request) => request.url()).filter((url) => !/^(data|blob):/.test(url)),
    [FILE],
  );

  await drop('h1', 'orders.signed.json', (await byCommandLine()).stdout);
  assert.equal(await download('orders.unsigned.json'), ORDERS);

  const { origin, seen, close } = await startChecker();
  t.after(close);
  const variables = [`base=${origin}/api/v1`, `hmac_secret=${SECRET}`].flatMap((each) => ['--env-var', each]);
  await succeed([tool('newman'), 'run', 'orders.signed.json', ...variables], { cwd: downloadPath });
  assert.deepEqual(
    seen.map(({ valid, target, body }) => `${valid} ${target} ${body}`),
    ['true /api/v1/orders é 🌮'],
  );

  for (const wrong of ['{"item":', '{"log":{}}', Buffer.of(0xff, 0xd8, 0xff)]) {
    const { stderr } = await run([BIN, 'postman', 'in'], { cwd: project({ in: wrong }) });
    await drop('h1', 'wrong.json', wrong);
    await waitFor('collection-error', `wrong.json: ${/^px-hmac: (.*)/.exec(stderr)[1]}`);
    assert.equal(await text('changes'), '');
  }
});
