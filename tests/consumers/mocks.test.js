// The manual's examples of a mocked fetch, each in its real test runner.
// Needs: test-runners

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { toolExample } from '../support/docs.js';
import { project, run, tool } from '../support/installed.js';

const REMEDY = ', fetch: (url, init) => fetch(url, init)';

for (const [name, command] of [
  ['Vitest', [tool('vitest'), 'run']],
  ['Jest', [tool('jest')]],
]) {
  test(`${name}: the stub is reached only with the manual's remedy`, async (t) => {
    const { origin, seen, close } = await startChecker();
    t.after(close);
    const example = toolExample(`// In a ${name} test`).replace('http://127.0.0.1:8787', origin);
    const outcome = async (source) => {
      const { status } = await run(command, { cwd: project({ 'package.json': {}, 'a.test.js': source }) });
      return { status, reachedServer: seen.splice(0).length };
    };
    assert.deepEqual(await outcome(example), { status: 0, reachedServer: 0 });
    assert.deepEqual(await outcome(example.replace(REMEDY, '')), { status: 1, reachedServer: 1 });
  });
}
