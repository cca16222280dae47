// Needs: package-linters

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { publint } from 'publint';
import { builtFiles, readPackageFile, succeed, tarball, tool } from '../support/installed.js';
import { copyOfRepository, installOutside } from '../support/outside.js';

test('it installs from a git URL, and that clean build gives the same bytes', async (t) => {
  const rebuilt = await installOutside(t, `git+file://${await copyOfRepository(t)}`);
  assert.deepEqual(builtFiles(rebuilt), builtFiles());
  for (const file of builtFiles())
    assert.ok(readFileSync(join(rebuilt, 'pkg', file), 'utf8') === readPackageFile(file), file);
});

test('publint and arethetypeswrong pass', async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer }, strict: true });
  // The Postman scripts are text to paste, not modules. publint takes their use of Postman's `require` for CommonJS.
  assert.deepEqual(messages.map(({ code, args }) => `${code} ${args.actualFilePath}`).sort(), [
    'FILE_INVALID_FORMAT ./pkg/tools/postman-check.js',
    'FILE_INVALID_FORMAT ./pkg/tools/postman.js',
  ]);
  assert.match((await succeed([tool('attw'), '--no-definitely-typed', tarball])).output, /No problems found/);
});
