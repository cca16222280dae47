// The usual commands of a Rust developer, with no script of ours.

import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { examples } from '../support/docs.js';
import { project, root, succeed } from '../support/installed.js';
import { expectedHeader, SECRET, TS, timestampOf } from '../support/oracle.js';
import { copyOfRepository } from '../support/outside.js';

const require = createRequire(import.meta.url);
const CARGO_TARGET_DIR = join(root, 'target/plain');
const URL_ = 'https://h.test/api/v1/orders?key=k';

/** Runs `wasm-pack build`, and returns the folder of its output. */
async function wasmPackBuild(args, { cwd = root, env } = {}) {
  const out = project();
  const command = ['wasm-pack', 'build', '--out-name=built', '--out-dir', out, ...args];
  await succeed(command, { cwd, env: { CARGO_TARGET_DIR, ...env } });
  return out;
}

const wasmIn = (out) => readFileSync(join(out, 'built_bg.wasm'));
const exportsOf = (wasm) =>
  WebAssembly.Module.exports(new WebAssembly.Module(wasm))
    .map(({ name }) => name)
    .filter((name) => !name.startsWith('__'));

/** The README's first example, with `signRequest` from this module. */
function readmeExample(module) {
  const example = examples('README.md', 'js')[0].replace("'px-hmac'", JSON.stringify(module));
  const checked = example.replace(/^(.+);\n\/\/ => (.+)$/m, 'console.log($1 === $2);');
  return project({ 'example.mjs': checked });
}

/** Runs the example with Node, which can stand in for a bundler, and for Deno's `fetch` of a file. */
async function assertSignsReadmeExample(out, file, flags = []) {
  const cwd = readmeExample(pathToFileURL(join(out, file)).href);
  assert.equal((await succeed([process.execPath, ...flags, 'example.mjs'], { cwd })).stdout, 'true\n');
}

const FETCH_FILES = `import { readFileSync } from 'node:fs';
globalThis.fetch = async (url) => new Response(readFileSync(url), { headers: { 'content-type': 'application/wasm' } });`;

test("wasm-pack build signs the README's example", async () => {
  await assertSignsReadmeExample(await wasmPackBuild([]), 'built.js', ['--experimental-wasm-modules']);
});

test('wasm-pack build --target deno', async () => {
  const out = await wasmPackBuild(['--target=deno']);
  cpSync(join(out, 'built.js'), join(out, 'built.mjs'));
  await assertSignsReadmeExample(out, 'built.mjs', [
    `--import=data:text/javascript,${encodeURIComponent(FETCH_FILES)}`,
  ]);
});

test('wasm-pack build --target web', async () => {
  const out = await wasmPackBuild(['--target=web']);
  const { initSync, signRequest } = await import(pathToFileURL(join(out, 'built.js')));
  initSync({ module: wasmIn(out) });
  assert.equal(signRequest(SECRET, URL_, 'é', TS), expectedHeader(SECRET, URL_, 'é'));
});

test('wasm-pack build --target no-modules', async () => {
  const out = await wasmPackBuild(['--target=no-modules']);
  const script = `${readFileSync(join(out, 'built.js'))}; wasm_bindgen.initSync({ module }); wasm_bindgen`;
  const { signRequest } = runInNewContext(script, { module: wasmIn(out), TextDecoder, TextEncoder });
  assert.equal(signRequest(SECRET, URL_, 'é', TS), expectedHeader(SECRET, URL_, 'é'));
});

for (const [name, env] of [['at the root'], ['with RUSTFLAGS set', { RUSTFLAGS: '-Cdebuginfo=0' }]]) {
  test(`wasm-pack build --target nodejs, ${name}, gives a signRequest for strings`, async () => {
    const { signRequest } = require(join(await wasmPackBuild(['--target=nodejs'], { env }), 'built.js'));
    for (const body of ['{"é":"🌮"}\r\n', '', null, undefined, '\ud800', 'x'.repeat(2 ** 21)])
      assert.equal(signRequest(SECRET, URL_, body, TS), expectedHeader(SECRET, URL_, body));
    const before = Date.now();
    assert.ok(timestampOf(signRequest(SECRET, URL_)) >= before);

    assert.throws(() => signRequest(SECRET, '/menu', '', TS), /url must contain \/api\/v1/);
    assert.throws(() => signRequest(undefined, URL_, '', TS), /secret must be a string/);
    assert.throws(() => signRequest(SECRET, URL_, { id: 7 }, TS), /body must be a string/);
    assert.throws(() => signRequest(SECRET, URL_, '', 1.5), /whole milliseconds/);
    assert.throws(() => signRequest(SECRET, URL_, '', 'now'), /ts must be a number/);
  });
}

function app(dependencies, source) {
  const cwd = project({
    'Cargo.toml': `[package]
name = "app"
version = "0.0.0"
edition = "2024"
[workspace]
[lib]
crate-type = ["cdylib"]
[dependencies]
${dependencies}
[package.metadata.wasm-pack.profile.release]
wasm-opt = false
`,
    'src/lib.rs': source,
  });
  // For the version of wasm-bindgen that is installed.
  cpSync(join(root, 'Cargo.lock'), join(cwd, 'Cargo.lock'));
  return cwd;
}

const SOURCES = {
  path: async () => `path = ${JSON.stringify(root)}`,
  git: async (t) => `git = "file://${await copyOfRepository(t)}"`,
};

for (const [kind, source] of Object.entries(SOURCES)) {
  test(`an app that depends on the crate by ${kind} gets none of our exports, and may use our names`, async (t) => {
    const from = await source(t);
    for (const hasDefaults of [true, false]) {
      const cwd = app(
        `px-hmac = { ${from}, default-features = ${hasDefaults} }
wasm-bindgen = { version = "0.2", default-features = false }`,
        `#[wasm_bindgen::prelude::wasm_bindgen(js_name = signRequest)]
pub fn sign_request(secret: &str, url: &str) -> String {
    px_hmac::sign_request(secret.as_bytes(), url, "", px_hmac::Timestamp::EPOCH).unwrap_or_default()
}`,
      );
      const out = await wasmPackBuild(['--target=nodejs'], { cwd });
      assert.deepEqual(exportsOf(wasmIn(out)), ['memory', 'signRequest']);
      assert.equal(require(join(out, 'built.js')).signRequest(SECRET, URL_), expectedHeader(SECRET, URL_, '', 0));
    }
  });
}

test('a no_std app with its own panic handler builds on px-hmac-no-std', async () => {
  const cwd = app(
    `px-hmac = { package = "px-hmac-no-std", path = ${JSON.stringify(join(root, 'no-std'))} }\nrlsf = "0.2"`,
    `#![no_std]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! { core::arch::wasm32::unreachable() }
#[unsafe(no_mangle)]
pub extern "C" fn header_byte(at: usize) -> u8 {
    px_hmac::sign_request(b"${SECRET}", "${URL_}", "", px_hmac::Timestamp::EPOCH).unwrap().as_bytes()[at]
}`,
  );
  await succeed(['cargo', 'build', '--release', '--target=wasm32-unknown-unknown'], { cwd, env: { CARGO_TARGET_DIR } });
  const wasm = readFileSync(join(CARGO_TARGET_DIR, 'wasm32-unknown-unknown/release/app.wasm'));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm));
  const expected = expectedHeader(SECRET, URL_, '', 0);
  assert.equal(String.fromCharCode(...Array.from(expected, (_, at) => exports.header_byte(at))), expected);
  assert.deepEqual(exportsOf(wasm), ['memory', 'header_byte']);
});
