// npm test [-- STEP | FILE ...]: sets up what is missing, and runs every step or the named ones.

import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from './build/all.mjs';
import { setUpBrowsers, setUpGeckodriver } from './setup/browsers.mjs';
import { installNpmPackages } from './setup/npm.mjs';
import { setUpRustLinters, TARGET } from './setup/rust.mjs';
import { Failure, main, root, run, say, which } from './shell.mjs';

const tests = join(root, 'tests');
const work = join(tests, '.work');
const bin = (/** @type {string} */ name) => join(root, 'node_modules/.bin', name);

function lint() {
  setUpRustLinters();
  const clippy = (/** @type {string[]} */ ...flags) =>
    run(['cargo', 'clippy', '--quiet', '--locked', ...flags, '--', '-Dwarnings']);
  run(['cargo', 'fmt', '--check', '--all']);
  run(['cargo', 'fmt', '--check', '--manifest-path=fuzz/Cargo.toml']);
  clippy('--all-targets');
  clippy('--all-targets', '--target', TARGET);
  clippy('--manifest-path=fuzz/Cargo.toml', '--target-dir=target');
  for (const features of ['', 'px-hmac/streaming', 'px-hmac/verify']) {
    clippy('--release', '--target', TARGET, '--package=px-hmac-cores', `--features=${features}`);
  }
  run([bin('biome'), 'check', '--error-on-warnings']);
  run([bin('tsc')]);
}

function rust() {
  run(['cargo', 'test', '--locked'], { shows: true });
}

async function browsers() {
  setUpGeckodriver();
  const { BROWSERS, CHROMIUM_FLAGS } = await import(join(tests, 'support/browser.js'));
  const { WEBKIT_ENV } = await import(join(tests, 'support/webkit.js'));
  const capabilities = {
    'goog:chromeOptions': { binary: process.env.CHROMIUM, args: CHROMIUM_FLAGS },
    'moz:firefoxOptions': { binary: process.env.FIREFOX },
  };
  const settings = join(root, 'target/webdriver.json');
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
function packed(only) {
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

const STEPS = new Map(Object.entries({ lint, rust, browsers, packed }));

await main(async () => {
  const asked = process.argv.slice(2);
  const files = asked.filter((name) => name.endsWith('.test.js'));
  const names = asked.length > 0 ? asked.filter((name) => !files.includes(name)) : [...STEPS.keys()];
  if (!names.every((name) => STEPS.has(name)))
    throw new Failure(`name a test file, or a step: ${[...STEPS.keys()].join(', ')}.`);

  setUpBrowsers();
  await build();
  installNpmPackages(tests);
  for (const name of names) {
    say(`step: ${name}`);
    await STEPS.get(name)?.();
  }
  if (files.length > 0) packed(files);
});
