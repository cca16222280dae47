// The usual commands of a Rust developer, with no script of ours.

import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { readPage } from '../support/docs.js';
import { project, root, succeed } from '../support/installed.js';
import { expectedHeader, SECRET, TS, timestampOf } from '../support/oracle.js';

const require = createRequire(import.meta.url);
const env = { CARGO_TARGET_DIR: join(root, 'target/plain') };
const URL_ = 'https://h.test/api/v1/orders?key=k';

/** Returns the folder that it built. */
async function wasmPack(command, cwd) {
  const out = project();
  await succeed([...command.split(' '), '--target=nodejs', '--out-name=built', '--out-dir', out], { cwd, env });
  return out;
}

test("the README's wasm-pack command gives a signRequest for strings", async () => {
  const [, command] = /`(wasm-pack build [^`]+)`/.exec(readPage('README.md'));
  const { signRequest } = require(join(await wasmPack(command, root), 'built.js'));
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

test('an app that depends on the crate gets none of our exports, and may use our names', async () => {
  const cwd = project({
    'Cargo.toml': `[package]
name = "app"
version = "0.0.0"
edition = "2024"
[workspace]
[lib]
crate-type = ["cdylib"]
[dependencies]
px-hmac = { path = ${JSON.stringify(root)} }
wasm-bindgen = { version = "0.2", default-features = false }
[package.metadata.wasm-pack.profile.release]
wasm-opt = false
`,
    'src/lib.rs': `#[wasm_bindgen::prelude::wasm_bindgen(js_name = signRequest)]
pub fn sign_request(secret: &str, url: &str) -> String {
    px_hmac::sign_request(secret.as_bytes(), url, "", px_hmac::Timestamp::EPOCH).unwrap_or_default()
}`,
  });
  // For the version of wasm-bindgen that is installed.
  cpSync(join(root, 'Cargo.lock'), join(cwd, 'Cargo.lock'));
  const out = await wasmPack('wasm-pack build', cwd);
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(readFileSync(join(out, 'built_bg.wasm'))));
  assert.deepEqual(
    exported.map(({ name }) => name).filter((name) => !name.startsWith('__')),
    ['memory', 'signRequest'],
  );
  assert.equal(require(join(out, 'built.js')).signRequest(SECRET, URL_), expectedHeader(SECRET, URL_, '', 0));
});
