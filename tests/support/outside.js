// Using the project from a folder outside the checkout, where none of its packages or settings can be found by accident.

import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { project, root, succeed } from './installed.js';
import { expectedHeader, SECRET, TS } from './oracle.js';

export function temporaryFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'px-hmac-'));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A new git repository with the working tree's files, including changes that are not committed. */
export async function copyOfRepository(t) {
  const cwd = temporaryFolder(t);
  const { stdout } = await succeed(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: root,
  });
  for (const file of stdout.split('\0').filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, file), join(cwd, file));
  const settings = '-c user.name=test -c user.email=test@example.test -c commit.gpgsign=false';
  await succeed(['sh', '-c', `git init -q && git add . && git ${settings} commit -qm test`], { cwd });
  return cwd;
}

/** Installs the package into an empty project, checks that it signs, and returns its folder. */
export async function installOutside(t, source, env) {
  const cwd = project({ 'package.json': {} }, temporaryFolder(t));
  // npm 12 installs from a git URL only with this setting.
  await succeed(['npm', 'install', '--no-audit', source], { cwd, env: { npm_config_allow_git: 'all', ...env } });
  const { stdout } = await succeed(
    [process.execPath, '-p', `require('px-hmac').signRequest('${SECRET}', '/api/v1/a', '', ${TS})`],
    { cwd },
  );
  assert.equal(stdout.trim(), expectedHeader(SECRET, '/api/v1/a'));
  assert.deepEqual(
    readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.')),
    ['px-hmac'],
  );
  return join(cwd, 'node_modules/px-hmac');
}
