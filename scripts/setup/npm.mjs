import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from '../shell.mjs';

// An npm that runs this script passes its own flags on, and these would keep the tools from being installed.
const OWN_FLAGS = [
  '--include=dev',
  '--include=optional',
  '--dry-run=false',
  '--global=false',
  '--no-audit',
  '--no-fund',
];

// Its `prepare` script is the build that asks for these.
export const BUILD_PACKAGES = npmPackages('.', 'that build and lint, about 200 MB', ['--ignore-scripts']);
export const TEST_PACKAGES = npmPackages('tests', 'that the tests run against, about 2 GB');

/**
 * Runs `npm ci` in a folder whose lock file is newer than its packages.
 * @param {string} name
 * @param {string} what
 * @param {string[]} [flags]
 * @returns {import('./needs.mjs').Need}
 */
function npmPackages(name, what, flags = []) {
  const folder = join(root, name);
  const installed = join(folder, 'node_modules/.package-lock.json');
  return {
    lack() {
      // `npm install` writes both files, a moment apart.
      const changed = statSync(join(folder, 'package-lock.json')).mtimeMs - 5000;
      const isCurrent = existsSync(installed) && statSync(installed).mtimeMs > changed;
      return !isCurrent && `the npm packages ${what}, into ${name}/node_modules`;
    },
    install: () => run(['npm', 'ci', '--prefix', folder, '--loglevel=error', ...OWN_FLAGS, ...flags], { cwd: folder }),
  };
}
