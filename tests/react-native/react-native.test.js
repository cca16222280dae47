// The packed package, bundled by Metro with a new app's settings, on Hermes and over React Native's own classes.
// Needs: react-native

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { PATHS } from '../fetch/paths.js';
import { README_EXAMPLE } from '../fetch/readme.js';
import { startChecker } from '../support/checker.js';
import { installed, project, root, succeed, tool } from '../support/installed.js';

const BASE = 'http://127.0.0.1:8787/api/v1';
const modules = join(root, 'tests/node_modules');
const binaries = process.platform === 'darwin' ? 'osx-bin' : 'linux64-bin';
const source = (name) => readFileSync(new URL(name, import.meta.url));

// Metro reads every file that it may use, and the tests' other tools are large.
const USED = [
  'react-native',
  '@react-native',
  '@babel/runtime',
  'metro-runtime',
  'whatwg-fetch',
  'base64-js',
  'invariant',
  'axios',
];
const BUILD = `const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const config = mergeConfig(getDefaultConfig(__dirname), {
  watchFolders: ${JSON.stringify(USED.map((name) => join(modules, name)))}.concat(__dirname),
  resolver: { useWatchman: false },
  cacheStores: [],
  maxWorkers: 1,
});
const [out, unstable_transformProfile] = process.argv.slice(2);
require('metro').runBuild(config, { entry: 'app.js', platform: 'android', dev: false, minify: false, out, unstable_transformProfile });`;

const cwd = project({
  'package.json': { name: 'app' },
  'babel.config.js': "module.exports = { presets: ['module:@react-native/babel-preset'] };",
  'build.js': BUILD,
  'app.js': source('app.js'),
  'native.js': source('native.js'),
  'paths.js': source('../fetch/paths.js'),
  'readme.js': README_EXAMPLE,
});
cpSync(installed, join(cwd, 'node_modules/px-hmac'), { recursive: true });
const bundle = (...args) => succeed([tool('node'), 'build.js', ...args], { cwd });

const TEXT = { 'content-type': 'text/plain;charset=UTF-8' };
const PARAMS = { 'content-type': 'application/x-www-form-urlencoded;charset=UTF-8' };
const FORM = [
  '/a',
  '--B\r\nContent-Disposition: form-data; name="note"\r\n\r\né\r\n--B--\r\n',
  { 'content-type': 'multipart/form-data; boundary=B' },
];

/** What must arrive: the target, the body, and every header but the signature and those that axios adds. */
const SENT = {
  readme: ['/orders/7/items?key=k', 'id=fish+tacos', PARAMS],
  ...Object.fromEntries(PATHS.map(([, target, inApp = target], index) => [`path ${index}`, [inApp]])),
  'a URL': ['/a?q=fish%20tacos'],
  text: ['/a', ' é🌮\ufffd\r\n', TEXT],
  'large text': ['/a', 'é'.repeat(20_000), TEXT],
  bytes: ['/a', [0, 255], { 'content-type': 'application/octet-stream' }],
  params: ['/a', 'q=a+b%26%C3%A9%27%7E&n=2', PARAMS],
  blob: ['/a', 'é', { 'content-type': 'text/csv' }],
  form: FORM,
  'form whose type has no boundary': FORM,
  compressed: ['/a', [0x1f, 0x8b, 8], { 'content-encoding': 'gzip', 'content-type': 'text/csv' }],
  axios: ['/a?q=O%27Brien', '{"id":"é"}', { 'content-type': 'application/json' }],
  request: ['/a%20b'],
  'request with text': ['/a', 'é', TEXT],
  'request with a form': FORM,
  'no-store': ['/a?_=1', '', { 'cache-control': 'no-cache, no-store' }],
  'no-cache, through a wrapper': ['/a', '', { 'cache-control': 'no-cache' }],
};

const REFUSED = {
  'form with a file': /^invalid_body: .*form with a file/,
  file: /^invalid_body: .*read the file first/,
  'left for the host to compress': /^invalid_body: .*Compress it first/,
  'closed blob': /^invalid_body: .*Blob or a file that cannot be read/,
  stream: /^invalid_body: .*stream of a kind/,
  object: /^invalid_body: .*Stringify/,
  'request with an object': /^invalid_body: .*Stringify/,
  'another host': /^foreign_origin: .*b\.test/,
  'an unclear host': /^foreign_origin: .*unclear host/,
  password: /^invalid_url: .*password/,
  'no /api/v1': /^invalid_url: /,
  aborted: /^AbortError: /,
};

/** Hermes has no network, so Node delivers what the app handed over, unchanged. */
async function deliver({ seen, origin }, { method, url, headers, base64 = '', string }) {
  const options = { method, path: url.replace(new URL(BASE).origin, ''), headers: Object.fromEntries(headers) };
  const [response] = await once(request(origin, options).end(string ?? Buffer.from(base64, 'base64')), 'response');
  response.resume();
  return seen.at(-1);
}

async function judge(t, output) {
  assert.match(output, /^\{/);
  const { calls, ...others } = JSON.parse(output);
  const checker = await startChecker();
  t.after(checker.close);
  // Android would encode a string in that charset, and mangle a lone surrogate.
  assert.deepEqual(
    ['large text', 'text under another charset', 'text'].map((name) => typeof calls[name].sent[0].string),
    ['string', 'undefined', 'undefined'],
  );

  for (const [name, [target, body = '', headers = {}]] of Object.entries(SENT)) {
    const { outcome, sent } = calls[name];
    assert.deepEqual([outcome, sent.length, sent[0]?.url, sent[0]?.other], [200, 1, BASE + target, undefined], name);
    const arrived = await deliver(checker, sent[0]);
    const plain = (text) => text.replace(/px-hmac-\w+/g, 'B');
    const given = sent[0].headers
      .filter(([key]) => !/^(x-px-request-id|accept|user-agent)$/.test(key))
      .map((pair) => pair.map(plain));
    assert.deepEqual(
      [arrived.valid, plain(arrived.body.toString('latin1')), Object.fromEntries(given)],
      [true, Buffer.from(body).toString('latin1'), headers],
      name,
    );
  }
  for (const [name, reason] of Object.entries(REFUSED)) {
    assert.match(String(calls[name].outcome), reason, name);
    assert.deepEqual(calls[name].sent, [], name);
  }
  for (const { outcome, sent } of [calls.redirect, calls['redirect, manual']]) {
    assert.match(String(outcome), /^foreign_origin: .*signature went along/);
    assert.equal(sent.length, 1);
  }
  assert.deepEqual(others, {
    hasWebAssembly: false,
    asSent: PATHS.map(([path]) => new URL(`${BASE}/${path}`)).map((url) => url.origin + url.pathname + url.search),
    verified: { timestamp: 1e12, secretIndex: 0 },
    causes: ['query_omitted'],
  });
}

test('on Hermes 0.12, with classes translated for it', async (t) => {
  await bundle('old.js', 'default');
  const { output } = await succeed([join(modules, 'hermes-engine-cli', binaries, 'hermes'), '-w', 'old.js'], { cwd });
  await judge(t, output);
});

// npm has only the compiler of the newest Hermes, so Node runs this bundle.
test("as React Native bundles it today, for its own Hermes's compiler", async (t) => {
  await bundle('new.js', 'hermes-stable');
  const compiler = join(modules, 'hermes-compiler/hermesc', binaries, 'hermesc');
  await succeed([compiler, '-w', '-O', '-emit-binary', '-out=new.hbc', 'new.js'], { cwd });
  const run = `vm.runInNewContext('delete this.WebAssembly;' + fs.readFileSync('new.js'), { print: console.log, setTimeout })`;
  await judge(t, (await succeed([process.execPath, '--eval', run], { cwd })).output);
});
