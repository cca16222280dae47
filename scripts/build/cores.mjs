// From Rust to modules that JavaScript can import, for each of two engines.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TARGET } from '../setup/rust.mjs';
import { outputOf, packageScript, root, run, say } from '../shell.mjs';
import { compiledCrates } from './crates.mjs';
import { javaScriptLoader, wasmLoader } from './loaders.mjs';

/** @typedef {'wasm' | 'nowasm'} Engine */

const target = join(root, 'target');
export const coresFolder = join(target, 'cores');

const SIGNING = ['signRequest', 'signedLength', 'startSigner'];
const CHECKING = ['explainRequest', 'parseHeader', 'verifyRequest', 'diagnose'];
const UNCALLED = ['__abort_handler', '__instance_terminated'];
/** Most of the checking core is tables of mistakes, and most of its time is in SHA-256, which stays optimised for speed. */
const OURS_FOR_SIZE = ['opt-level="z"', 'strip=true'].map(
  (setting) => `--config=profile.release.package.px-hmac-no-std.${setting}`,
);

/** Optimising for size turns off most inlining, which costs a function call for each byte of a body. This turns some back on. */
const INLINE_SMALL = '-Cllvm-args=-inline-threshold=30';

/** @type {{ name: string, features: string, exports: string[], cargo?: string[], rustc?: string[] }[]} */
const CORES = [
  { name: 'signing', features: 'px-hmac/streaming', exports: SIGNING },
  {
    name: 'checking',
    features: 'px-hmac/verify',
    exports: CHECKING,
    cargo: OURS_FOR_SIZE,
    rustc: [INLINE_SMALL],
  },
];

const ENGINES = {
  wasm: { optLevel: '3', rustFlags: ['-Ctarget-feature=+simd128'], wasmOpt: ['--enable-simd', '-O3'] },
  // As JavaScript, the unrolled SHA-256 is slower, and too large for the Postman script.
  nowasm: {
    optLevel: 's',
    rustFlags: ['--cfg=sha2_backend_soft="compact"', INLINE_SMALL],
    wasmOpt: ['-Oz'],
  },
};

const RUST_FLAGS = [
  // wasm2js knows no reference types, and old browsers know little more than this.
  '-Ctarget-cpu=mvp',
  '-Ctarget-feature=+bulk-memory',
  // The default of 1 MiB would be most of the module's memory.
  '-Clink-arg=-zstack-size=65536',
];

/** What the precompiled standard library uses, and the stripped module no longer declares. */
const FEATURES = ['bulk-memory', 'bulk-memory-opt', 'sign-ext', 'nontrapping-float-to-int', 'mutable-globals'].map(
  (feature) => `--enable-${feature}`,
);

export function buildCores() {
  const stamp = join(coresFolder, 'inputs.sha256');
  const inputs = hashOfInputs();
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs) return;

  rmSync(coresFolder, { recursive: true, force: true });
  for (const core of CORES) {
    buildCore(core, 'wasm');
    buildCore(core, 'nowasm');
  }
  writeFileSync(stamp, inputs);
}

/**
 * @param {(typeof CORES)[number]} core
 * @param {Engine} engine
 */
function buildCore({ name: core, features, exports, cargo = [], rustc = [] }, engine) {
  say(`building the ${core} core (${engine})`);
  const { optLevel, rustFlags, wasmOpt } = ENGINES[engine];
  const work = join(target, 'wasm-pack', `${core}-${engine}`);
  const wasmPack = ['wasm-pack', '--log-level=error', 'build', '--mode=no-install', '--no-pack', '--no-typescript'];
  const crate = ['cores', '--out-dir', work, '--out-name=px_hmac'];
  const flags = [...cargo, '--quiet', '--locked', `--features=${features}`];
  run([...wasmPack, ...crate, '--', ...flags], {
    env: {
      CARGO_ENCODED_RUSTFLAGS: [...new Set([...RUST_FLAGS, ...rustFlags, ...rustc, ...pathRemappings()])].join('\x1f'),
      CARGO_PROFILE_RELEASE_OPT_LEVEL: optLevel,
      CARGO_TARGET_DIR: join(target, `engine-${engine}`),
    },
  });

  const base = join(coresFolder, engine, core);
  mkdirSync(dirname(base), { recursive: true });
  const unused = [...SIGNING, ...CHECKING, ...UNCALLED].filter((name) => !exports.includes(name));
  // wasm2js needs the last pass. After it, casting a float that is out of range gives 0, so src/wasm clamps first.
  const passes = [
    `--remove-exports=${unused.join(',')}`,
    ...wasmOpt,
    '--strip-producers',
    '--llvm-nontrapping-fptoint-lowering',
  ];
  binaryen('wasm-opt', join(work, 'px_hmac_bg.wasm'), passes, `${base}.wasm`);

  const glue = readFileSync(join(work, 'px_hmac_bg.js'), 'utf8');
  if (engine === 'wasm') return writeFileSync(`${base}.js`, wasmLoader(glue, exports, readFileSync(`${base}.wasm`)));
  binaryen('wasm2js', `${base}.wasm`, ['-Oz', '--emscripten'], `${base}.js`);
  writeFileSync(`${base}.js`, javaScriptLoader(glue, exports, readFileSync(`${base}.js`, 'utf8')));
}

/**
 * @param {string} tool
 * @param {string} input
 * @param {string[]} flags
 * @param {string} output
 */
function binaryen(tool, input, flags, output) {
  run([...packageScript(`binaryen/bin/${tool}`), input, ...FEATURES, ...flags, '-o', output]);
}

/** Keeps this machine's folders out of the module, so that every machine builds the same one. */
function pathRemappings() {
  const registries = new Set(compiledCrates().map(({ folder }) => dirname(folder)));
  const library = join(outputOf(['rustc', '--print', 'sysroot']) ?? '', 'lib/rustlib/src/rust');
  const commit = /commit-hash: (\w+)/.exec(outputOf(['rustc', '-vV']) ?? '')?.[1];
  // With rust-src installed, the standard library's paths would point to it.
  const prefixes = [`${root}=`, ...[...registries].map((folder) => `${folder}=`), `${library}=/rustc/${commit}`];
  return prefixes.map((prefix) => `--remap-path-prefix=${prefix}`);
}

function hashOfInputs() {
  const hash = createHash('sha256').update(`${outputOf(['rustc', '-vV'])} ${TARGET}`);
  const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.rs'),
  );
  const others = [
    'Cargo.toml',
    'Cargo.lock',
    'cores/Cargo.toml',
    'cores/lib.rs',
    'no-std/Cargo.toml',
    'package-lock.json',
    'scripts/build/cores.mjs',
    'scripts/build/loaders.mjs',
    'scripts/build/replace.mjs',
  ];
  for (const file of [...sources.sort().map((name) => join('src', name)), ...others]) {
    hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}
