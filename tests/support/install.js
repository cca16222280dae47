// Packs the last build and installs the tarball, as a user would. Test files that run side by side share one install.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NPM, root } from '../../scripts/shell.mjs';

/** Changes whenever a file that ships does. */
function buildId() {
  const docs = readdirSync(join(root, 'docs')).map((name) => `docs/${name}`);
  const times = ['pkg/index.js', 'package.json', 'README.md', ...docs].map(
    (file) => statSync(join(root, file)).mtimeMs,
  );
  return createHash('sha256').update(times.join()).digest('hex').slice(0, 12);
}

function installInto(folder) {
  const npm = (cwd, ...args) =>
    execFileSync(NPM[0], [...NPM.slice(1), ...args, '--silent', '--ignore-scripts'], { cwd });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  npm(root, 'pack', '--pack-destination', folder);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  npm(folder, 'install', '--offline', '--no-audit', `./${tarball}`);
}

/** Returns a folder that holds the tarball and `node_modules/px-hmac`. */
export function installLastBuild() {
  // `wasm-pack build` also writes into pkg/, and leaves a package.json there.
  if (!existsSync(join(root, 'pkg/index.js')) || existsSync(join(root, 'pkg/package.json')))
    throw new Error('pkg/ does not hold the npm package. Run: npm run build');

  const parent = join(root, 'tests/.work');
  const folder = join(parent, buildId());
  if (existsSync(folder)) return folder;

  mkdirSync(parent, { recursive: true });
  const draft = mkdtempSync(join(parent, 'draft-'));
  installInto(draft);
  try {
    renameSync(draft, folder);
  } catch (error) {
    // Another test file finished first.
    if (!existsSync(folder)) throw error;
    rmSync(draft, { recursive: true });
  }
  return folder;
}
