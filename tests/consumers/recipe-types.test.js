// Needs: frameworks, libraries, test-runners

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { packageScript } from '../../scripts/shell.mjs';
import { runnableExamples } from '../support/docs.js';
import { project, run } from '../support/installed.js';

/** As the Jest recipe's comment says. */
const withImports = (code) => code.replace(/const (\{.*\}) = require\((.*)\)/, 'import $1 from $2');

test('each recipe compiles as strict TypeScript', async () => {
  const recipes = ['README.md', 'docs/front-ends.md'].flatMap(runnableExamples).map(withImports);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'preserve',
    moduleDetection: 'force',
    types: ['node', 'jest'],
  };
  const cwd = project({
    ...Object.fromEntries(recipes.map((code, at) => [`${at}.ts`, code])),
    'tsconfig.json': { compilerOptions },
  });
  const { status, output } = await run(packageScript('typescript/bin/tsc'), { cwd });
  assert.deepEqual([status, output, recipes.length > 10], [0, '', true]);
});
