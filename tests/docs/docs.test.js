import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { examples, PAGES, readPage } from '../support/docs.js';
import { BIN, project, root, startServer, succeed, work } from '../support/installed.js';

for (const page of PAGES.filter((name) => name !== 'docs/api-tools.md' && examples(name, 'js').length > 0)) {
  test(`${page}: each example gives what it says`, async (t) => {
    const { origin } = await startServer(t, [BIN, 'mock', '--port=0']);
    for (const example of examples(page, 'js')) {
      const checked = example.replace(/^(.+);\n\/\/ => (.+)$/gm, 'assert.deepEqual($1, $2);');
      assert.ok(checked !== example && !checked.includes('// =>'), example);
      const source = `import assert from 'node:assert/strict';\n${checked.replaceAll('http://127.0.0.1:8787', origin)}`;
      await succeed([process.execPath, 'example.mjs'], { cwd: project({ 'example.mjs': source }) });
    }
  });
}

test('docs/cli.md: the commands work, one after another', async (t) => {
  const cwd = project({ 'package.json': {} });
  cpSync(join(work, 'node_modules'), join(cwd, 'node_modules'), { recursive: true, verbatimSymlinks: true });
  let commands = '';
  const origins = new Map();
  for (const example of examples('docs/cli.md', 'sh')) {
    const local = example.replace(/http:\/\/127\.0\.0\.1:(\d+)/g, (_, port) => origins.get(port));
    const [, server, port] = /^npx px-hmac (.+) --port (\d+)$/m.exec(local) ?? [];
    if (server) origins.set(port, (await startServer(t, [BIN, ...server.split(' '), '--port=0'])).origin);
    else commands += local;
  }
  const { stdout } = await succeed(['sh', '-ec', commands], { cwd, env: { npm_config_offline: 'true' } });
  assert.match(stdout, /"valid": true.*\nvalid\n.*"valid": true.*Wrote orders\.signed\.json/s);
});

test('every link leads to a file and a heading', () => {
  for (const page of PAGES) {
    for (const [, path, anchor] of readPage(page).matchAll(/\]\((?!https:)([^)#]+)(?:#([^)]+))?\)/g)) {
      const target = join(dirname(page), path);
      assert.ok(existsSync(join(root, target)), `${page}: ${path}`);
      if (anchor)
        assert.match(
          readPage(target),
          new RegExp(`^#+ ${anchor.replaceAll('-', '[ -]')}$`, 'im'),
          `${page}: ${anchor}`,
        );
    }
  }
});
