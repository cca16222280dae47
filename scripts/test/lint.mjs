import { TARGET } from '../setup/rust.mjs';
import { packageScript, run } from '../shell.mjs';

const CORE_FEATURES = [
  'plain',
  'px-hmac/js-exports',
  'px-hmac/js-exports,px-hmac/streaming',
  'px-hmac/js-exports,px-hmac/verify',
];

/** @param {string[]} flags */
function clippy(...flags) {
  run(['cargo', 'clippy', '--quiet', '--locked', ...flags, '--', '-Dwarnings']);
}

export function lint() {
  run(['cargo', 'fmt', '--check', '--all']);
  run(['cargo', 'fmt', '--check', '--manifest-path=fuzz/Cargo.toml']);
  clippy('--all-targets');
  clippy('--all-targets', '--target', TARGET);
  // Without the tests, which turn on `js-exports`, this is what `wasm-pack build` compiles.
  clippy('--target', TARGET);
  clippy('--manifest-path=fuzz/Cargo.toml', '--target-dir=target');
  for (const features of CORE_FEATURES) {
    const core = ['--package=px-hmac-cores', '--no-default-features', `--features=${features}`];
    clippy('--release', '--target', TARGET, ...core);
  }
  run([...packageScript('@biomejs/biome/bin/biome'), 'check', '--error-on-warnings']);
  run([...packageScript('typescript/bin/tsc'), '--project', 'scripts']);
}
