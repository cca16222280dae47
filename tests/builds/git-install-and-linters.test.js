// Needs: package-linters

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { builtFiles, readPackageFile, succeed, tarball, tool } from '../support/installed.js';
import { copyOfRepository, installOutside } from '../support/outside.js';

test('it installs from a git URL, and that clean build gives the same bytes', async (t) => {
  const rebuilt = await installOutside(t, `git+file://${await copyOfRepository(t)}`);
  assert.deepEqual(builtFiles(rebuilt), builtFiles());
  for (const file of builtFiles())
    assert.ok(readFileSync(join(rebuilt, 'pkg', file), 'utf8') === readPackageFile(file), file);
});

test('publint and arethetypeswrong pass', async () => {
  assert.match((await succeed([tool('publint'), '--strict', tarball])).output, /All good/);
  assert.match((await succeed([tool('attw'), '--no-definitely-typed', tarball])).output, /No problems found/);
});
