// The release workflow's own steps, against a registry on loopback.
// Needs: registry

import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { listen } from '../support/checker.js';
import { project, readPackageFile, root, run, startServer, succeed, tool } from '../support/installed.js';
import { copyOfRepository, installOutside } from '../support/outside.js';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const GITHUB = {
  GITHUB_REF_NAME: `v${version}`,
  GITHUB_REPOSITORY: 'owner/px-hmac',
  GITHUB_SERVER_URL: 'https://git.example.test',
};

/** Returns the environment that points npm at the registry. The registry has no upstream. */
async function startRegistry(t) {
  const { origin, close: freePort } = await listen(createServer());
  freePort();
  const cwd = project({
    'config.yaml': 'storage: ./storage\npackages: { px-hmac: { access: $all, publish: $all } }\n',
    npmrc: `${origin.replace('http:', '')}/:_authToken=any\n`,
  });
  await startServer(t, [tool('verdaccio'), '--config', './config.yaml', '--listen', new URL(origin).host], { cwd });
  const settings = Object.entries({ registry: origin, userconfig: join(cwd, 'npmrc'), cache: join(cwd, 'cache') });
  // npm reads either letter case, and one of them may already be set.
  return Object.fromEntries(
    settings.flatMap(([name, value]) =>
      [`npm_config_${name}`, `NPM_CONFIG_${name.toUpperCase()}`].map((key) => [key, value]),
    ),
  );
}

test('a tag that is not the version stops the release', async () => {
  const env = { GITHUB_REF_NAME: 'v9.9.9' };
  const { status, stderr } = await run(['npm', 'run', 'release', '--', 'check'], { cwd: root, env });
  assert.deepEqual([status, stderr.includes(`v9.9.9, but package.json has version ${version}`)], [1, true]);
});

test('the steps publish a package that names its repository and signs, and can be run twice', async (t) => {
  const cwd = await copyOfRepository(t);
  cpSync(join(root, 'pkg'), join(cwd, 'pkg'), { recursive: true });
  const env = { ...GITHUB, ...(await startRegistry(t)) };
  const workflow = readFileSync(join(root, '.github/workflows/release.yml'), 'utf8');
  const steps = workflow.match(/npm run release .*/g);
  for (const step of steps) await succeed(['sh', '-c', step], { cwd, env });

  assert.deepEqual(readdirSync(join(cwd, 'release')).sort(), [`px-hmac-${version}.tgz`, 'px-hmac.html']);
  assert.ok(readFileSync(join(cwd, 'release/px-hmac.html'), 'utf8') === readPackageFile('px-hmac.html'));
  const published = await installOutside(t, `px-hmac@${version}`, env);
  const { repository } = JSON.parse(readFileSync(join(published, 'package.json'), 'utf8'));
  assert.equal(repository.url, 'git+https://git.example.test/owner/px-hmac.git');
  assert.match((await succeed(['sh', '-c', steps.at(-1)], { cwd, env })).stderr, /is already published/);
});

test('what wasm-pack build makes says what it is, and npm refuses to publish it', async (t) => {
  const cwd = await copyOfRepository(t);
  const env = { ...(await startRegistry(t)), CARGO_TARGET_DIR: join(root, 'target/plain') };
  await succeed(['wasm-pack', 'build'], { cwd, env });
  assert.match(readFileSync(join(cwd, 'pkg/README.md'), 'utf8'), /is not the npm package px-hmac/);
  for (const command of ['cd pkg && npm publish', 'npm publish ./pkg', 'wasm-pack publish']) {
    const { status, stderr } = await run(['sh', '-c', command], { cwd, env });
    assert.deepEqual([status, /EUNSCOPED/.test(stderr)], [1, true], command + stderr);
  }
});

test('npm version sets the version everywhere, in one commit', async (t) => {
  const cwd = await copyOfRepository(t);
  for (const setting of ['user.name test', 'user.email test@example.test'])
    await succeed(['git', 'config', ...setting.split(' ')], { cwd });
  await succeed(['npm', 'version', '9.8.7'], { cwd });
  const git = async (...args) => (await succeed(['git', ...args], { cwd })).stdout.trim();
  assert.equal(await git('status', '--short'), '');
  assert.match(readFileSync(join(cwd, 'README.md'), 'utf8'), /builds px-hmac-9\.8\.7\.tgz.*px-hmac-9\.8\.7\.tgz/);
  await succeed(['npm', 'run', 'release', '--', 'check'], { cwd, env: { GITHUB_REF_NAME: await git('describe') } });
  for (const manifest of ['Cargo.toml', 'fuzz/Cargo.toml'])
    await succeed(['cargo', 'tree', '--locked', '--depth=0', `--manifest-path=${manifest}`], { cwd });
});
