// A Rust that can build for wasm32, and the tools that cargo installs.

import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { EXE, Failure, outputOf, putFirstOnPath, root, run, say, succeeds, which } from '../shell.mjs';
import { cache } from './cache.mjs';
import { hasDebianRust, installDebianRust, useDebianRust } from './debian-rust.mjs';

/** @typedef {import('./needs.mjs').Need} Need */

export const TARGET = 'wasm32-unknown-unknown';

const CHECK_PATH = "Make sure that rustup's folder, usually ~/.cargo/bin, comes before any other Rust on PATH.";

/** @type {Need} */
export const WASM_TARGET = {
  lack: () =>
    !existsSync(targetLibraries()) &&
    !hasDebianRust() &&
    `Rust's ${TARGET} target, by rustup; failing that, Debian's rustc-web, by apt`,
  install() {
    if (!which('rustup') || !succeeds(['rustup', 'target', 'add', TARGET])) installDebianRust(TARGET);
    else if (!existsSync(targetLibraries()))
      throw new Failure(
        `rustup has installed the ${TARGET} target, but ${which('rustc')} cannot find it, so that rustc is not rustup's. ${CHECK_PATH}`,
      );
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

const TOOLS_MANIFEST = join(root, 'build-tools/Cargo.toml');
const OLDEST_RUST = valueIn(TOOLS_MANIFEST, /^rust-version = "(.+)"/m);
const WASM_BINDGEN_VERSION = valueIn(join(root, 'Cargo.lock'), /name = "wasm-bindgen"\s+version = "(.+)"/);
const WASM_BINDGEN_PROGRAMS = ['wasm-bindgen', 'wasm-bindgen-test-runner'];
/** A release build of a tool takes five minutes, and a debug build is fast enough. */
const QUICK_BUILD = { env: { CARGO_PROFILE_DEV_DEBUG: 'false' } };

export const WASM_PACK = [
  WASM_TARGET,
  // The CLI's version must match the crate's.
  cargoTool({
    crate: 'wasm-bindgen-cli',
    version: WASM_BINDGEN_VERSION,
    programs: WASM_BINDGEN_PROGRAMS,
    isSuitable: (found) => found === WASM_BINDGEN_VERSION,
    compileInto: compileWasmBindgen,
  }),
  cargoTool({ crate: 'wasm-pack', version: '0.15.1', isSuitable: atLeast('0.14.0') }),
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
  const version = /\d+\.\d+\.\d+/.exec(outputOf(['rustc', '-V']) ?? '')?.[0];
  if (!version) throw new Failure('Rust is not installed. Get it from https://rustup.rs, and try again.');
  if (atLeast(OLDEST_RUST)(version)) return;
  const advice = which('rustup') ? `Run "rustup update". ${CHECK_PATH}` : 'Get it from https://rustup.rs.';
  throw new Failure(`the build needs Rust ${OLDEST_RUST} or later, but ${which('rustc')} is ${version}. ${advice}`);
}

/**
 * @param {string} file
 * @param {RegExp} pattern
 */
function valueIn(file, pattern) {
  const value = pattern.exec(readFileSync(file, 'utf8'))?.[1];
  if (!value) throw new Failure(`${file} has nothing that matches ${pattern}.`);
  return value;
}

/**
 * `cargo install` cannot use our lock file, so this builds the programs and copies them.
 * @param {string} folder
 */
function compileWasmBindgen(folder) {
  const work = join(folder, 'target');
  const build = ['cargo', 'build', '--quiet', '--locked', '--manifest-path', TOOLS_MANIFEST, '--target-dir', work];
  run(
    [
      ...build,
      `--package=wasm-bindgen-cli@${WASM_BINDGEN_VERSION}`,
      ...WASM_BINDGEN_PROGRAMS.map((name) => `--bin=${name}`),
    ],
    QUICK_BUILD,
  );
  for (const name of WASM_BINDGEN_PROGRAMS) cpSync(join(work, 'debug', name + EXE), join(folder, 'bin', name + EXE));
  rmSync(work, { recursive: true });
}

/**
 * A tool that is used from PATH if a suitable version is there, and is otherwise compiled into the cache.
 * @param {{ crate: string, version: string, isSuitable(found: string): boolean, programs?: string[], compileInto?(folder: string): void }} tool
 * @returns {Need}
 */
function cargoTool({ crate, version, isSuitable, programs = [crate], compileInto }) {
  const folder = join(cache, `${crate}-${version}`);
  const isCached = () => programs.every((program) => existsSync(join(folder, 'bin', program + EXE)));
  const isOnPath = () =>
    programs.every((program) => isSuitable(/\d+\.\d+\.\d+/.exec(outputOf([program, '--version']) ?? '')?.[0] ?? ''));
  return {
    lack: () => !isCached() && !isOnPath() && `${crate} ${version}, compiled by cargo into ${cache}`,
    install() {
      say(`compiling ${crate}, which takes a minute or two`);
      const install = ['cargo', 'install', '--quiet', '--locked', '--debug', '--root', folder, '--version', version];
      if (compileInto) compileInto(folder);
      else run([...install, crate], QUICK_BUILD);
    },
    use() {
      if (!isOnPath()) putFirstOnPath(join(folder, 'bin'));
    },
  };
}
