// npm run update:tools: pins the newest Newman, Bruno and Hoppscotch in tests/dependencies. The next test run installs them.

import { join } from 'node:path';
import { main, NPM, root, run } from './shell.mjs';

const TOOLS = { postman: ['newman', 'postman-runtime'], bruno: ['@usebruno/cli'], hoppscotch: ['@hoppscotch/cli'] };
const FLAGS = ['--package-lock-only', '--save-exact', '--no-audit', '--no-fund', '--loglevel=error'];

await main(() => {
  const cwd = join(root, 'tests');
  for (const [group, packages] of Object.entries(TOOLS)) {
    const newest = packages.map((name) => `${name}@latest`);
    run([...NPM, 'install', '--prefix', cwd, `--workspace=dependencies/${group}`, ...FLAGS, ...newest], { cwd });
  }
});
