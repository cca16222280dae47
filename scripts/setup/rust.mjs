// A Rust that can build for wasm32, and the tools that cargo installs.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, outputOf, putFirstOnPath, root, run, say, succeeds, which } from '../shell.mjs';
import { cache } from './cache.mjs';
import { hasDebianRust, useDebianRust } from './debian-rust.mjs';

export const TARGET = 'wasm32-unknown-unknown';

export function setUpRust() {
  const libraries = outputOf(['rustc', '--print', 'target-libdir', '--target', TARGET]);
  if (!libraries) throw new Failure('Rust is not installed. Get it from https://rustup.rs, and try again.');
  if (!existsSync(libraries) && (hasDebianRust() || !addTarget())) useDebianRust(TARGET);

  // The CLI must be the very version of the crate. Its own lock file names a version that is gone.
  installCargoTool('wasm-bindgen-cli', lockedVersion('wasm-bindgen'), 'wasm-bindgen');
  installCargoTool('wasm-pack', '0.15.1', 'wasm-pack', ['--locked']);
}

function addTarget() {
  if (!which('rustup')) return false;
  say(`adding Rust's ${TARGET} target`);
  return succeeds(['rustup', 'target', 'add', TARGET]);
}

export function setUpRustLinters() {
  if (outputOf(['cargo', 'fmt', '--version']) && outputOf(['cargo', 'clippy', '--version'])) return;
  say('adding rustfmt and clippy');
  run(['rustup', 'component', 'add', 'rustfmt', 'clippy']);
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
 * @param {string} crate
 * @param {string} version
 * @param {string} program
 * @param {string[]} [flags]
 */
export function installCargoTool(crate, version, program, flags = []) {
  const folder = join(cache, `${crate}-${version}`);
  if (!existsSync(join(folder, 'bin', program))) {
    say(`compiling ${crate} ${version} into ${cache}, which takes a minute or two, once`);
    // A release build takes five minutes, and the tool is quick enough without.
    const install = ['cargo', 'install', '--quiet', '--debug', '--root', folder, '--version', version];
    run([...install, ...flags, crate], { env: { CARGO_PROFILE_DEV_DEBUG: 'false' } });
  }
  putFirstOnPath(join(folder, 'bin'));
}
