// The fallback when rustup cannot add the wasm32 target: Debian's Rust, with a standard library compiled into the cache.

import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, putFirstOnPath, run, say } from '../shell.mjs';
import { cache } from './cache.mjs';
import { installSystemPackages } from './system.mjs';

const PACKAGES = ['rustc-web', 'rust-web-src', 'cargo-web', 'rust-web-clippy', 'rustfmt-web', 'lld-22'];
const PROGRAMS = ['cargo', 'cargo-clippy', 'cargo-fmt', 'clippy-driver', 'rustdoc', 'rustfmt'];

function sysroot() {
  return join(cache, `debian-rust-${outputOf(['/usr/bin/rustc', '--version'])?.split(' ')[1]}`);
}

export function hasDebianRust() {
  return existsSync(join(sysroot(), 'ready'));
}

/** @param {string} target */
export function installDebianRust(target) {
  if (!outputOf(['dpkg-query', '--show', ...PACKAGES])) {
    installSystemPackages(PACKAGES, `install Rust with rustup, and run: rustup target add ${target}`);
  }
  makeSysroot(sysroot(), target);
}

export function useDebianRust() {
  const folder = sysroot();
  putFirstOnPath(join(folder, 'bin'));
  // Clippy reads this, and so does the rustc in `bin`.
  process.env.SYSROOT = folder;
  process.env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER = 'wasm-ld-22';
}

/**
 * @param {string} folder
 * @param {string} target
 */
function makeSysroot(folder, target) {
  say(`compiling Rust's standard library for ${target}, which takes a minute, once`);
  const [bin, crate, rustlib] = [join(folder, 'bin'), join(folder, 'empty'), join(folder, 'lib/rustlib')];
  rmSync(folder, { recursive: true, force: true });
  for (const each of [bin, crate, rustlib]) mkdirSync(each, { recursive: true });

  writeFileSync(join(crate, 'Cargo.toml'), '[package]\nname = "empty"\nedition = "2024"\n[lib]\npath = "lib.rs"\n');
  writeFileSync(join(crate, 'lib.rs'), '');
  run(['/usr/bin/cargo', 'build', '--quiet', '--release', '--target', target, '-Zbuild-std=std,panic_abort,test'], {
    cwd: crate,
    env: {
      CARGO_TARGET_DIR: join(crate, 'target'),
      RUSTC: '/usr/bin/rustc',
      RUSTC_BOOTSTRAP: '1',
      RUSTFLAGS: '-Cembed-bitcode=yes -Zforce-unstable-if-unmarked --remap-path-prefix=/usr=',
    },
  });
  const built = join(crate, 'target', target, 'release/deps');
  for (const file of readdirSync(built).filter((name) => /^lib(?!empty-).*\.(rlib|rmeta)$/.test(name))) {
    cpSync(join(built, file), join(rustlib, target, 'lib', file));
  }
  rmSync(crate, { recursive: true });

  const host = outputOf(['/usr/bin/rustc', '--print', 'host-tuple']) ?? '';
  symlinkSync(join('/usr/lib/rustlib', host), join(rustlib, host));
  for (const program of PROGRAMS) symlinkSync(join('/usr/bin', program), join(bin, program));
  writeFileSync(join(bin, 'rustc'), '#!/bin/sh\nexec /usr/bin/rustc --sysroot "$SYSROOT" "$@"\n', { mode: 0o755 });
  writeFileSync(join(folder, 'ready'), '');
}
