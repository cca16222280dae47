import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { PAGES, readPage, runnableExamples } from '../support/docs.js';
import {
  BIN,
  builtFiles,
  installed,
  load,
  project,
  readPackageFile,
  root,
  startServer,
  succeed,
} from '../support/installed.js';

/** An example that starts by naming its host is run there, by that host's own test. */
const nodeExamples = (page) => runnableExamples(page).filter((code) => !/^\/\/ (In |\.httpyac\.cjs)/.test(code));

const withAssertions = (example) => example.replace(/^(.+);\n\/\/ => (.+)$/gm, 'assert.deepEqual($1, $2);');

for (const page of PAGES.filter((name) => nodeExamples(name).length > 0)) {
  test(`${page}: each example gives what it says`, async (t) => {
    const { origin } = await startServer(t, [BIN, 'mock', '--port=0']);
    for (const example of nodeExamples(page)) {
      const checked = withAssertions(example);
      assert.ok(checked !== example && !checked.includes('// =>'), example);
      const source = `import assert from 'node:assert/strict';\n${checked.replaceAll('http://127.0.0.1:8787', origin)}`;
      await succeed([process.execPath, 'example.mjs'], {
        cwd: project({ 'example.mjs': transformSync(source, { loader: 'ts' }).code }),
      });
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
          new RegExp(`^#+ ${anchor.replaceAll('-', '[ -]')}\\??$`, 'im'),
          `${page}: ${anchor}`,
        );
    }
  }
});

test('each public function has an example in its doc comment, which gives what it says', async (t) => {
  const { origin } = await startServer(t, [BIN, 'mock', '--port=0']);
  const declarations = builtFiles(installed)
    .filter((name) => name.endsWith('.d.ts'))
    .map(readPackageFile)
    .join('');
  const names = Object.keys(await load()).filter((name) => name !== 'HEADER_NAME');
  const blocks = names.map((name) => {
    const pattern = new RegExp(
      `@example\\n((?: \\*(?!/).*\\n)+) \\*/\\n(?:export )?declare (?:function|class) ${name}\\b`,
    );
    const example = pattern.exec(declarations)?.[1].replace(/^ \* ?/gm, '');
    assert.ok(example?.includes(name), name);
    return `{\n${withAssertions(example).replaceAll('http://127.0.0.1:8787', origin)}}`;
  });
  const source = `import assert from 'node:assert/strict';\nimport { ${names} } from 'px-hmac';\n${blocks.join('\n')}`;
  await succeed([process.execPath, 'example.mjs'], { cwd: project({ 'example.mjs': source }) });
});
