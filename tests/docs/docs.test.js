import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { examples, PAGES, readPage } from '../support/docs.js';
import { BIN, project, root, startServer, succeed } from '../support/installed.js';

/** An example that starts by naming its host is run there, by that host's own test. */
const nodeExamples = (page) => examples(page, 'js').filter((code) => !/^\/\/ (In |\.httpyac\.js)/.test(code));

for (const page of PAGES.filter((name) => nodeExamples(name).length > 0)) {
  test(`${page}: each example gives what it says`, async (t) => {
    const { origin } = await startServer(t, [BIN, 'mock', '--port=0']);
    for (const example of nodeExamples(page)) {
      const checked = example.replace(/^(.+);\n\/\/ => (.+)$/gm, 'assert.deepEqual($1, $2);');
      assert.ok(checked !== example && !checked.includes('// =>'), example);
      const source = `import assert from 'node:assert/strict';\n${checked.replaceAll('http://127.0.0.1:8787', origin)}`;
      await succeed([process.execPath, 'example.mjs'], { cwd: project({ 'example.mjs': source }) });
    }
  });
}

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
