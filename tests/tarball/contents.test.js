import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import {
  builtFiles,
  installed,
  load,
  packageFile,
  readPackageFile,
  root,
  tarball,
  work,
} from '../support/installed.js';
import { base64, macOf } from '../support/oracle.js';
import { installOutside } from '../support/outside.js';

test('it installs alone from the tarball, and signs', (t) => installOutside(t, tarball));

test('no path of the building machine is in it', () => {
  const texts = builtFiles(installed).map(readPackageFile);
  const inlined = texts
    .flatMap((text) => text.match(/[A-Za-z0-9+/]{500,}/g) ?? [])
    .flatMap((text) => ['hex', 'base64'].map((encoding) => Buffer.from(text, encoding).toString('latin1')));
  assert.ok(inlined.some((bytes) => bytes.startsWith('\0asm')));
  for (const text of [...texts, ...inlined]) {
    for (const path of [root, `${homedir()}/`, 'registry/src']) assert.ok(!text.includes(path), path);
  }
});

test('import, require and nowasm have the same names', async () => {
  const require = createRequire(import.meta.url);
  const names = [
    'HEADER_NAME',
    'PxHmacError',
    'createSignedFetch',
    'createSigner',
    'diagnose',
    'explainRequest',
    'parseHeader',
    'signRequest',
    'urlAsSent',
    'verifyRequest',
  ];
  for (const entry of [
    await load('wasm'),
    await load('nowasm'),
    require(packageFile('index.cjs')),
    require(packageFile('nowasm.cjs')),
  ]) {
    assert.deepEqual(Object.keys(entry).sort(), names);
  }
});

test('it carries its licences, and those of the crates in it', () => {
  for (const name of ['LICENSE-MIT', 'LICENSE-APACHE']) assert.ok(existsSync(join(installed, name)));
  for (const crate of ['hmac', 'sha2', 'base64', 'wasm-bindgen', 'js-sys', 'rlsf', '@exodus/bytes', 'acorn', 'unbash'])
    assert.ok(readPackageFile('THIRD-PARTY-NOTICES.md').includes(`\n## ${crate} `), crate);
});

test('each download is within its size, gzipped', () => {
  const stdin = { contents: "export { signRequest } from 'px-hmac';", resolveDir: work };
  const [onlySigning] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  for (const [text, most] of [
    [onlySigning.text, 11_500],
    [readPackageFile('px-hmac.sign.min.js'), 20_500],
    [readPackageFile('px-hmac.min.js'), 90_000],
  ]) {
    const { length } = gzipSync(text);
    assert.ok(length <= most, `${length} B, not ${most}`);
  }
});

test('each entry point has one declaration file for each kind of module', () => {
  const names = [
    'bruno.d.cts',
    'httpyac.d.cts',
    'index.d.cts',
    'index.d.ts',
    'nowasm.d.cts',
    'nowasm.d.ts',
    'postman.d.cts',
  ];
  assert.deepEqual(
    builtFiles(installed).filter((name) => /^\w+\.d\.c?ts$/.test(name)),
    names,
  );
});

test('the Postman script is at most 85,000 B, and keeps the comments of its source', () => {
  const script = readPackageFile('tools/postman.js');
  assert.ok(Buffer.byteLength(script) <= 85_000, `it has ${Buffer.byteLength(script)} B`);
  const [readable] = script.split('function loadCore');
  assert.ok(readable.split('\n').every((line) => line.length < 250));
  const source = readFileSync(join(root, 'pkg-template/tools/postman/script/internals.ts'), 'utf8');
  for (const comment of source.match(/\/\/ .*|\/\*\* .*/g))
    assert.ok(readable.replaceAll('\\`', '`').includes(comment), comment);
});

test('each stage of each vector is what node:crypto gives', () => {
  const text = readPackageFile('vectors.json');
  const { cases } = JSON.parse(text);
  assert.doesNotMatch(text, /[^\n -~]/);
  assert.ok(cases.some(({ body }) => /ñ.*🌮.*\r\n/s.test(body)));
  for (const { name, secret, url, body, timestamp, partialUrl, optional, ...stages } of cases) {
    const message = timestamp + partialUrl + body;
    const mac = base64(macOf(secret, message));
    const [messageHex, envelope] = [Buffer.from(message).toString('hex'), `${timestamp};${mac}`];
    assert.equal(Boolean(optional), /[\n\r\u2028\u2029]/.test(url), name);
    assert.ok(url.endsWith(`/api/v1${partialUrl}`), name);
    assert.deepEqual(stages, { message, messageHex, mac, envelope, header: base64(envelope) }, name);
  }
});

test('nothing that ships has an npx command, which would download whatever has our name', () => {
  for (const name of readdirSync(installed, { recursive: true }).filter((each) => /\.\w+$/.test(each)))
    assert.doesNotMatch(readFileSync(join(installed, name), 'utf8'), /npx (?!--no )/, name);
});

test('sign starts from one file, and the other commands have no core of their own', () => {
  assert.doesNotMatch(readPackageFile('cli.js'), /\bfrom "(?!node:)[^"]+";$/m);
  assert.match(readPackageFile('cli.js'), /0061736d/);
  assert.doesNotMatch(readPackageFile('all-commands.js'), /0061736d/);
});

test('the page imports entry files only', () => {
  const sources = readdirSync(join(root, 'www/src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const imports = sources.flatMap(
    (name) => readFileSync(join(root, 'www/src', name), 'utf8').match(/pkg-template[^']*/g) ?? [],
  );
  assert.deepEqual([...new Set(imports)].sort(), [
    'pkg-template/checker/index.js',
    'pkg-template/tools/postman/collection/index.js',
  ]);
});
