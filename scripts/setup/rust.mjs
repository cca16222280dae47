// A Rust that can build for wasm32, and the tools that cargo installs.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, outputOf, putFirstOnPath, root, run, say, succeeds, which } from '../shell.mjs';
import { cache } from './cache.mjs';
import { hasDebianRust, installDebianRust, useDebianRust } from './debian-rust.mjs';

/** @typedef {import('./needs.mjs').Need} Need */

export const TARGET = 'wasm32-unknown-unknown';

/** @type {Need} */
export const WASM_TARGET = {
  lack: () =>
    !existsSync(targetLibraries()) &&
    !hasDebianRust() &&
    `Rust's ${TARGET} target, by rustup; failing that, Debian's rustc-web, by apt`,
  install() {
    if (!which('rustup') || !succeeds(['rustup', 'target', 'add', TARGET])) installDebianRust(TARGET);
  },
  use() {
    if (!existsSync(targetLibraries())) useDebianRust();
  },
};

/** @type {Need} */
export const RUST_LINTERS = {
  lack: () =>
    !(outputOf(['cargo', 'fmt', '--version']) && outputOf(['cargo', 'clippy', '--version'])) &&
    'rustfmt and clippy, by rustup',
  install() {
    if (which('rustup')) run(['rustup', 'component', 'add', 'rustfmt', 'clippy']);
  },
};

const WASM_BINDGEN_VERSION = lockedVersion('wasm-bindgen');

export const WASM_PACK = [
  WASM_TARGET,
  // The CLI's version must match the crate's. No --locked: the CLI's lock file pins a version that is unavailable.
  cargoTool({
    crate: 'wasm-bindgen-cli',
    version: WASM_BINDGEN_VERSION,
    programs: ['wasm-bindgen', 'wasm-bindgen-test-runner'],
    isSuitable: (found) => found === WASM_BINDGEN_VERSION,
  }),
  cargoTool({ crate: 'wasm-pack', version: '0.15.1', flags: ['--locked'], isSuitable: atLeast('0.14.0') }),
];

export const GECKODRIVER = cargoTool({ crate: 'geckodriver', version: '0.37.1', isSuitable: atLeast('0.36.0') });

/** @param {string} oldest */
function atLeast(oldest) {
  return (/** @type {string} */ found) => found.localeCompare(oldest, 'en', { numeric: true }) >= 0;
}

/** Where the target's libraries are, or would be. */
function targetLibraries() {
  requireRust();
  return outputOf(['rustc', '--print', 'target-libdir', '--target', TARGET]) ?? '';
}

export function requireRust() {
  if (!outputOf(['rustc', '-V']))
    throw new Failure('Rust is not installed. Get it from https://rustup.rs, and try again.');
}

/** @param {string} crate */
function lockedVersion(crate) {
  const entry = new RegExp(`name = "${crate}"\\s+version = "(.+)"`).exec(
    readFileSync(join(root, 'Cargo.lock'), 'utf8'),
  );
  if (!entry?.[1]) throw new Failure(`Cargo.lock does not list ${crate}.`);
  return entry[1];
}

/**
 * A tool that is used from PATH if a suitable version is there, and is otherwise compiled into the cache.
 * @param {{ crate: string, version: string, isSuitable(found: string): boolean, programs?: string[], flags?: string[] }} tool
 * @returns {Need}
 */
function cargoTool({ crate, version, isSuitable, programs = [crate], flags = [] }) {
  const folder = join(cache, `${crate}-${version}`);
  const isCached = () => programs.every((program) => existsSync(join(folder, 'bin', program)));
  const isOnPath = () =>
    programs.every((program) => isSuitable(/\d+\.\d+\.\d+/.exec(outputOf([program, '--version']) ?? '')?.[0] ?? ''));
  return {
    lack: () => !isCached() && !isOnPath() && `${crate} ${version}, compiled by cargo into ${cache}`,
    install() {
      say(`compiling ${crate}, which takes a minute or two`);
      // A release build takes five minutes, and a debug build of the tool is fast enough.
      const install = ['cargo', 'install', '--quiet', '--debug', '--root', folder, '--version', version];
      run([...install, ...flags, crate], { env: { CARGO_PROFILE_DEV_DEBUG: 'false' } });
    },
    use() {
      if (!isOnPath()) putFirstOnPath(join(folder, 'bin'));
    },
  };
}
