// Needs: curl

import assert from 'node:assert/strict';
import { dirname } from 'node:path';
import { test } from 'node:test';
import { examples } from '../support/docs.js';
import { BIN, project, run, startServer, succeed } from '../support/installed.js';

const withPackage = (files) => ({ cwd: project(files), env: { PATH: `${dirname(BIN)}:${process.env.PATH}` } });

test('docs/cli.md: the commands work, one after another', async (t) => {
  let commands = '';
  const origins = new Map();
  for (const example of examples('docs/cli.md', 'sh')) {
    const local = example.replace(/http:\/\/127\.0\.0\.1:(\d+)/g, (_, port) => origins.get(port));
    const [, server, port] = /^px-hmac (.+) --port (\d+)$/m.exec(local) ?? [];
    if (server) origins.set(port, (await startServer(t, [BIN, ...server.split(' '), '--port=0'])).origin);
    else commands += local;
  }
  const { stdout } = await succeed(['sh', '-ec', commands], withPackage());
  assert.match(stdout, /"valid": true.*\nvalid\n.*"valid": true/s);
});

test('docs/refused.md: each command prints what the page says', async () => {
  const place = withPackage({ 'refused.txt': examples('docs/refused.md', 'http')[0] });
  const [commands, outputs] = [examples('docs/refused.md', 'sh'), examples('docs/refused.md', 'output')];
  assert.ok(commands.length > 0 && commands.length === outputs.length);
  for (const [at, command] of commands.entries()) {
    const { status, stdout } = await run(['sh', '-ec', command], place);
    assert.equal(status, 1);
    // The page cuts long lines short with an ellipsis.
    const pattern = outputs[at].replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '.*');
    assert.match(stdout, new RegExp(`^${pattern}$`));
  }
});
