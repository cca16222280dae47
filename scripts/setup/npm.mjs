// The npm packages that the build and the tests need.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NPM, root, run } from '../shell.mjs';

/** @typedef {import('./needs.mjs').Need} Need */

// A parent npm passes its flags on through the environment. These override the ones that would prevent the install.
const NPM_FLAGS = [
  '--include=dev',
  '--include=optional',
  '--dry-run=false',
  '--global=false',
  '--no-audit',
  '--no-fund',
  '--loglevel=error',
];

const tests = join(root, 'tests');

/** Each folder in tests/dependencies is a group of packages that can be installed without the others. */
export const PACKAGE_GROUPS = readdirSync(join(tests, 'dependencies'));

/** @type {Need} */
export const BUILD_PACKAGES = {
  lack() {
    const installed = join(root, 'node_modules/.package-lock.json');
    // `npm install` writes both files, a moment apart.
    const changed = statSync(join(root, 'package-lock.json')).mtimeMs - 5000;
    const isCurrent = existsSync(installed) && statSync(installed).mtimeMs > changed;
    return !isCurrent && 'the npm packages that build and lint, about 200 MB, into node_modules';
  },
  // Without --ignore-scripts, npm would run our `prepare` script, which starts this same build again.
  install: () => run([...NPM, 'ci', '--prefix', root, '--ignore-scripts', ...NPM_FLAGS]),
};

/**
 * Adds these groups to tests/node_modules, at the versions in tests/package-lock.json.
 * @param {string[]} groups
 * @returns {Need}
 */
export function testPackages(groups) {
  const lockHash = createHash('sha256')
    .update(readFileSync(join(tests, 'package-lock.json')))
    .digest('hex');
  const stamp = (/** @type {string} */ group) => join(tests, 'node_modules', `.installed-${group}`);
  const isInstalled = (/** @type {string} */ group) =>
    existsSync(stamp(group)) && readFileSync(stamp(group), 'utf8') === lockHash;
  const missing = [...new Set(groups)].filter((group) => !isInstalled(group));
  return {
    lack: () => missing.length > 0 && `the test packages ${missing.join(', ')}, into tests/node_modules`,
    install() {
      // `npm ci` would remove the groups that are already there.
      const workspaces = missing.map((group) => `--workspace=dependencies/${group}`);
      run([...NPM, 'install', '--prefix', tests, '--no-save', ...workspaces, ...NPM_FLAGS], { cwd: tests });
      for (const group of missing) writeFileSync(stamp(group), lockHash);
    },
  };
}
