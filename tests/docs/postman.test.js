// Needs: postman

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { examples } from '../support/docs.js';
import { BIN, project, run, succeed, tool } from '../support/installed.js';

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

test('docs/security.md: the comparison notices an edit to the signer', async () => {
  const place = { cwd: project({ 'orders.json': ORDERS }), env: { PATH } };
  const compare = ['sh', '-ec', examples('docs/security.md', 'sh')[0]];
  await succeed([BIN, 'postman', 'orders.json'], place);
  await succeed(compare, place);
  const copy = join(place.cwd, 'orders.signed.json');
  writeFileSync(copy, readFileSync(copy, 'utf8').replace('function loadCore() {', 'function loadCore() { steal();'));
  assert.equal((await run(compare, place)).status, 1);
});
