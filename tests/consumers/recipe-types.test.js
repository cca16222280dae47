// Needs: frameworks, libraries

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { packageScript } from '../../scripts/shell.mjs';
import { runnableExamples } from '../support/docs.js';
import { project, run } from '../support/installed.js';

test('each recipe compiles as strict TypeScript', async () => {
  const recipes = ['README.md', 'docs/front-ends.md'].flatMap(runnableExamples);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'preserve',
    moduleDetection: 'force',
    types: ['node'],
  };
  const cwd = project({
    ...Object.fromEntries(recipes.map((code, at) => [`${at}.ts`, code])),
    'tsconfig.json': { compilerOptions },
  });
  const { status, output } = await run(packageScript('typescript/bin/tsc'), { cwd });
  assert.deepEqual([status, output, recipes.length > 7], [0, '', true]);
});
