import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { run, say } from '../shell.mjs';

// An npm that runs this script passes its own flags on, and these would keep the tools from being installed.
const OWN_FLAGS = [
  '--include=dev',
  '--include=optional',
  '--dry-run=false',
  '--global=false',
  '--no-audit',
  '--no-fund',
];

/**
 * Runs `npm ci` in a folder whose lock file is newer than its packages.
 * @param {string} folder
 * @param {string[]} [flags]
 */
export function installNpmPackages(folder, flags = []) {
  const installed = join(folder, 'node_modules/.package-lock.json');
  // `npm install` writes both files, a moment apart.
  const changed = statSync(join(folder, 'package-lock.json')).mtimeMs - 5000;
  if (existsSync(installed) && statSync(installed).mtimeMs > changed) return;
  say(`installing npm packages in ${folder}`);
  run(['npm', 'ci', '--prefix', folder, '--loglevel=error', ...OWN_FLAGS, ...flags], { cwd: folder });
}
