// npm test [-- STEP | FILE ...]: sets up what is missing, and runs every step or the named ones.

import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BROWSERS, CHROMIUM_FLAGS, WEBKIT_ENV } from '../tests/support/browser-settings.js';
import { BUILD_NEEDS, build } from './build/all.mjs';
import { setUp } from './setup/needs.mjs';
import { BUILD_PACKAGES, TEST_PACKAGES } from './setup/npm.mjs';
import { BROWSER_PROGRAMS, programs } from './setup/programs.mjs';
import { GECKODRIVER, RUST_LINTERS, requireRust, TARGET, WASM_PACK, WASM_TARGET } from './setup/rust.mjs';
import { Failure, main, root, run, say, which } from './shell.mjs';

const tests = join(root, 'tests');
const work = join(tests, '.work');
const bin = (/** @type {string} */ name) => join(root, 'node_modules/.bin', name);

function lint() {
  const EXPORTS = 'px-hmac/js-exports';
  const clippy = (/** @type {string[]} */ ...flags) =>
    run(['cargo', 'clippy', '--quiet', '--locked', ...flags, '--', '-Dwarnings']);
  run(['cargo', 'fmt', '--check', '--all']);
  run(['cargo', 'fmt', '--check', '--manifest-path=fuzz/Cargo.toml']);
  clippy('--all-targets');
  clippy('--all-targets', '--target', TARGET);
  clippy('--manifest-path=fuzz/Cargo.toml', '--target-dir=target');
  for (const features of ['plain', ...['', ',px-hmac/streaming', ',px-hmac/verify'].map((more) => EXPORTS + more)]) {
    clippy(
      '--release',
      '--target',
      TARGET,
      '--package=px-hmac-cores',
      '--no-default-features',
      `--features=${features}`,
    );
  }
  run([bin('biome'), 'check', '--error-on-warnings']);
  run([bin('tsc'), '--project', 'scripts']);
}

function rust() {
  requireRust();
  run(['cargo', 'test', '--locked'], { shows: true });
}

function browsers() {
  const capabilities = {
    'goog:chromeOptions': { binary: process.env.CHROMIUM, args: CHROMIUM_FLAGS },
    'moz:firefoxOptions': { binary: process.env.FIREFOX },
  };
  const settings = join(root, 'target/webdriver.json');
  mkdirSync(join(root, 'target'), { recursive: true });
  writeFileSync(settings, JSON.stringify(capabilities));
  const wasmPack = ['wasm-pack', '--log-level=error', 'test', '--mode=no-install', '--headless'];
  const commands = {
    chromium: [...wasmPack, '--chrome', '--chromedriver', process.env.CHROMEDRIVER],
    firefox: [...wasmPack, '--firefox', '--geckodriver', which('geckodriver')],
    // WebKitGTK's driver takes the arguments of Safari's.
    webkit: [process.env.XVFB_RUN, '--auto-servernum', ...wasmPack, '--safari', '--safaridriver', process.env.WEBKIT],
  };
  const env = { ...WEBKIT_ENV, WASM_BINDGEN_TEST_WEBDRIVER_JSON: settings, WASM_BINDGEN_TEST_TIMEOUT: '120' };
  for (const name of BROWSERS) {
    say(`browser: ${name}`);
    run([...Reflect.get(commands, name), '--', '--locked', '--test=browser'], { env, shows: true });
  }
}

/** @param {string[]} [only] */
async function packed(only) {
  await build();
  rmSync(work, { recursive: true, force: true });
  mkdirSync(work);
  writeFileSync(join(work, 'package.json'), '{ "private": true }');
  run(['npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', work]);
  const tarball = readdirSync(work).find((name) => name.endsWith('.tgz'));
  run(['npm', 'install', '--silent', '--offline', '--no-audit', `./${tarball}`], { cwd: work });

  const folders = readdirSync(tests, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && !/^\.|node_modules/.test(entry.name),
  );
  const all = folders.flatMap(({ name }) => readdirSync(join(tests, name)).map((file) => join('tests', name, file)));
  const files = only ?? all.filter((file) => file.endsWith('.test.js'));
  run([process.execPath, '--test', '--test-reporter=spec', '--test-concurrency=2', ...files], { shows: true });
}

/** @type {Record<string, { run(): unknown, programs?: Parameters<typeof programs>[0], needs: Parameters<typeof setUp>[0] }>} */
const STEPS = {
  lint: { run: lint, needs: [WASM_TARGET, RUST_LINTERS, BUILD_PACKAGES] },
  rust: { run: rust, needs: [] },
  browsers: { run: browsers, programs: [...BROWSER_PROGRAMS, 'CHROMEDRIVER'], needs: [...WASM_PACK, GECKODRIVER] },
  packed: { run: packed, programs: [...BROWSER_PROGRAMS, 'CURL', 'OPENSSL'], needs: [...BUILD_NEEDS, TEST_PACKAGES] },
};

await main(async () => {
  const asked = process.argv.slice(2);
  const files = asked.filter((name) => name.endsWith('.test.js'));
  const names = asked.length > 0 ? asked.map((name) => (files.includes(name) ? 'packed' : name)) : Object.keys(STEPS);
  if (!names.every((name) => Object.hasOwn(STEPS, name)))
    throw new Failure(`name a test file, or a step: ${Object.keys(STEPS).join(', ')}.`);

  const steps = Object.entries(STEPS).filter(([name]) => names.includes(name));
  // System packages come first, so that someone who must ask for them learns that at once.
  setUp([programs(steps.flatMap(([, step]) => step.programs ?? [])), ...steps.flatMap(([, step]) => step.needs)]);
  for (const [name, step] of steps) {
    say(`step: ${name}`);
    await (name === 'packed' && !asked.includes(name) && files.length > 0 ? packed(files) : step.run());
  }
});
