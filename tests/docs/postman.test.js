// Needs: curl, postman

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { listen, startChecker } from '../support/checker.js';
import { examples } from '../support/docs.js';
import { BIN, project, run, succeed, tool } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';

const PATH = [dirname(BIN), dirname(process.execPath), dirname(tool('newman')), process.env.PATH].join(':');
const ORDERS = { item: [{ name: 'order', request: { method: 'POST', url: '{{base}}/orders' } }] };
const IN_CI = ['sh', '-ec', examples('docs/postman.md', 'sh')[0]];

test('docs/postman.md: the CI job signs, and a refusal looks as it is shown', async (t) => {
  const { origin, seen, close } = await startChecker();
  t.after(close);
  const [cwd, env] = [project({ 'orders.json': ORDERS }), { PATH, BASE_URL: `${origin}/api/v1` }];
  await succeed(IN_CI, { cwd, env });
  const { status, output } = await run(IN_CI, { cwd, env: { ...env, PX_HMAC_SECRET: '' } });
  assert.deepEqual([status, seen.map(({ valid }) => valid)], [1, [true]]);
  for (const line of examples('docs/postman.md', 'output')[0].trim().split('\n'))
    assert.ok(output.includes(line.trim().replace('…', '')), output);
});

test('docs/postman.md: the job that uses the proxy signs an untouched collection, and reports no secret', async (t) => {
  const { origin, seen, close } = await startChecker();
  t.after(close);
  const exec = "pm.sendRequest(pm.variables.replaceIn('{{base}}/login'), () => {});";
  const header = [
    { key: 'px-hmac', value: 'off' },
    { key: 'X-PX-Request-ID', value: 'bogus' },
  ];
  const item = [
    { ...ORDERS.item[0], event: [{ listen: 'prerequest', script: { exec } }] },
    { name: 'bad signature', request: { url: '{{base}}/menu', header } },
  ];
  const cwd = project({ 'orders.json': { item } });
  const free = await listen(createServer());
  free.close();
  const job = examples('docs/postman.md', 'sh')[1].replaceAll('8788', new URL(free.origin).port);
  await succeed(['sh', '-ec', job], { cwd, env: { PATH, API_ORIGIN: origin } });
  assert.deepEqual(
    seen.map(({ target, valid }) => `${valid} ${target}`),
    ['true /api/v1/login', 'true /api/v1/orders', 'false /api/v1/menu'],
  );
  const report = readFileSync(join(cwd, 'report.json'), 'utf8');
  assert.ok(report.includes('bad signature') && !report.includes(SECRET));
});

test('docs/security.md: the comparison notices an edit to the signer', async () => {
  const place = { cwd: project({ 'orders.json': ORDERS }), env: { PATH } };
  const compare = ['sh', '-ec', examples('docs/security.md', 'sh')[0]];
  await succeed([BIN, 'postman', 'orders.json'], place);
  await succeed(compare, place);
  const copy = join(place.cwd, 'orders.signed.json');
  writeFileSync(copy, readFileSync(copy, 'utf8').replace('function loadCore() {', 'function loadCore() { steal();'));
  assert.equal((await run(compare, place)).status, 1);
});
