// What set-up says and does on a machine that lacks things. Every program here is a stand-in that notes its call.

import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { project, root, run } from '../support/installed.js';

const NO_BROWSERS = Object.fromEntries(['CHROMIUM', 'CHROMEDRIVER', 'FIREFOX', 'WEBKIT'].map((name) => [name, '']));
const AS_ROOT = 'process.getuid = () => 0';

async function runOn(programs, script, preload = '', more = {}) {
  const scripts = Object.entries(programs).map(([name, body]) => [
    name,
    `#!/bin/sh\necho "${name} $*" >> "$LOG"\n${body}`,
  ]);
  const bin = project(Object.fromEntries(scripts));
  for (const name of Object.keys(programs)) chmodSync(join(bin, name), 0o755);
  const env = { ...NO_BROWSERS, PATH: bin, LOG: join(bin, 'log'), PX_HMAC_CACHE: join(bin, 'cache'), ...more };
  const command = [process.execPath, `--import=data:text/javascript,${preload}`, ...script.split(' ')];
  const result = await run(command, { cwd: root, env });
  return { ...result, calls: existsSync(env.LOG) ? readFileSync(env.LOG, 'utf8') : '' };
}

const rustWith = (libraries, version = '1.91.0') => `[ "$1" = -V ] && echo rustc ${version} || echo ${libraries}`;
const rustc = rustWith('/no/such/target');
const apt = 'echo "apt is running"; [ "$1" = update ]';

test('npm install never runs apt, and says what to install; npm pack may run it', async () => {
  const prepareFor = (command) =>
    runOn({ rustc, rustup: 'false', 'apt-get': apt }, 'scripts/prepare.mjs', AS_ROOT, { npm_command: command });
  for (const command of ['install', 'ci', undefined]) {
    const { status, stderr, calls } = await prepareFor(command);
    assert.deepEqual([status, /apt-get/.test(calls)], [1, false]);
    assert.match(stderr, /apt-get install .*rustc-web.*rustup target add/s);
  }
  assert.match((await prepareFor('pack')).calls, /^apt-get install /m);
});

test('a Rust that is too old is refused before anything compiles, and the README names the oldest', async () => {
  const { status, stderr, calls } = await runOn(
    { rustc: rustWith('/', '1.90.0'), cargo: '', rustup: '' },
    'scripts/build.mjs',
  );
  assert.deepEqual([status, calls], [1, 'rustc -V\n']);
  const [, oldest] = /needs Rust (\S+) or later, but \S+rustc is 1.90.0. Run "rustup update"/.exec(stderr);
  assert.ok(readFileSync(join(root, 'README.md'), 'utf8').includes(`${oldest} or later`));
});

test('another Rust ahead of rustup on PATH is named', async () => {
  const { status, stderr, calls } = await runOn(
    { rustc, rustup: '', cargo: '', 'apt-get': apt },
    'scripts/build.mjs',
    AS_ROOT,
  );
  assert.deepEqual([status, /^(apt-get|cargo)/m.test(calls)], [1, false]);
  assert.match(stderr, /rustc cannot find it, so that rustc is not rustup's.*before any other Rust on PATH/);
});

test("npm pack builds even if the user's settings turn scripts off", async () => {
  const files = {
    'package.json': { name: 'a', version: '1.0.0', scripts: { prepare: 'echo built >&2' } },
    user: 'ignore-scripts=true',
  };
  const cwd = project({ ...files, '.npmrc': readFileSync(join(root, '.npmrc')) });
  const { output } = await run(['npm', 'pack', '--userconfig=user', '--foreground-scripts'], { cwd });
  assert.match(output, /^built$/m);
});

test('wasm-bindgen-cli is locked, at the version of the crate', () => {
  const versionIn = (file, crate) =>
    new RegExp(`name = "${crate}"\\s+version = "(.+)"`).exec(readFileSync(join(root, file), 'utf8'))[1];
  assert.equal(versionIn('build-tools/Cargo.lock', 'wasm-bindgen-cli'), versionIn('Cargo.lock', 'wasm-bindgen'));
});

test('all that will be installed is named before any of it is', async () => {
  const { stderr } = await runOn(
    { rustc, cargo: 'echo 1', 'apt-get': apt },
    'scripts/test.mjs bindings browsers',
    AS_ROOT,
  );
  assert.match(stderr, /will first install.*chromium-driver/s);
  assert.match(stderr, /MB, by apt.*wasm32.*wasm-pack.*geckodriver.*apt is running/s);
});

test('apt is never let to remove a package, nor is anyone told to let it', async () => {
  const programs = { rustc, 'apt-get': apt };
  const asRoot = await runOn(programs, 'scripts/build.mjs', AS_ROOT);
  assert.match(asRoot.calls, /^apt-get install .*--no-remove .*rustc-web/m);
  assert.deepEqual([asRoot.status, /removed nothing.*rustup/.test(asRoot.stderr)], [1, true]);
  const asUser = await runOn(programs, 'scripts/build.mjs', 'process.getuid = () => 1000');
  assert.match(asUser.stderr, /sudo apt-get install .*--no-remove/);
  assert.doesNotMatch(asUser.calls, /apt-get/);
});

test('the step rust sets up nothing', async () => {
  const { status, calls } = await runOn(
    { rustc, cargo: '', 'apt-get': apt, npm: '' },
    'scripts/test.mjs rust',
    AS_ROOT,
  );
  assert.deepEqual([status, calls], [0, 'rustc -V\ncargo test --locked\n']);
});

test('the everyday suite installs no other browser, and one file installs only what it needs', async () => {
  const announced = async (names) =>
    (await runOn({ rustc, cargo: 'echo 1', 'apt-get': apt }, `scripts/test.mjs${names}`, AS_ROOT)).stderr;
  const everyday = await announced('');
  assert.match(everyday, /chromium-driver/);
  assert.doesNotMatch(everyday, /firefox|webkit|geckodriver|bruno/);
  assert.doesNotMatch(await announced(' tests/api/sign.test.js'), /system packages|test packages/);
  assert.match(await announced(' tests/cli/servers.test.js'), /system packages curl, up to/);
});

test('wasm-pack and wasm-bindgen on PATH are used if their versions are suitable', async () => {
  const locked = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, 'Cargo.lock'), 'utf8'))[1];
  const compiled = async (wasmPack, wasmBindgen) => {
    const programs = {
      rustc: rustWith('/'),
      cargo: '[ "$1" = install ]',
      'wasm-pack': `echo wasm-pack ${wasmPack}`,
      'wasm-bindgen': `echo wasm-bindgen ${wasmBindgen}`,
      'wasm-bindgen-test-runner': `echo wasm-bindgen-test-runner ${wasmBindgen}`,
      chromium: '',
      chromedriver: '',
    };
    const { calls } = await runOn(programs, 'scripts/test.mjs bindings');
    return Array.from(
      calls.matchAll(/^cargo (?:install|build) .*--locked.*(wasm-pack|wasm-bindgen-cli)(?:$|@)/gm),
      ([, crate]) => crate,
    );
  };
  assert.deepEqual(await compiled('0.14.0', locked), []);
  assert.deepEqual(await compiled('0.9.1', locked), ['wasm-pack']);
  assert.deepEqual(await compiled('1.0.0', '0.2.100'), ['wasm-bindgen-cli']);
});
