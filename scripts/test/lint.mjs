import { TARGET } from '../setup/rust.mjs';
import { packageScript, run } from '../shell.mjs';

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
  for (const feature of ['js-exports', 'streaming', 'verify'])
    clippy('--release', '--target', TARGET, '--package=px-hmac-cores', `--features=px-hmac/${feature}`);
  run([...packageScript('@biomejs/biome/bin/biome'), 'check', '--error-on-warnings']);
  run([...packageScript('typescript/bin/tsc'), '--project', 'scripts']);
}
