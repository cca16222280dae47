// The script-tag builds, in bare JavaScript contexts that lack what some hosts lack.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createContext, runInContext } from 'node:vm';
import { startChecker } from '../support/checker.js';
import { readPackageFile } from '../support/installed.js';
import { expectedHeader, SECRET, TS } from '../support/oracle.js';
import { seededTest } from '../support/random.js';

function host(file, globals = {}, prelude = '') {
  const context = createContext({ ...globals }, { codeGeneration: { strings: false } });
  runInContext(prelude, context);
  return runInContext(`${readPackageFile(file)}; PxHmac`, context);
}

const BARE = 'delete this.WebAssembly; delete this.FinalizationRegistry; delete this.globalThis';
class Latin1Encoder {
  encodeInto(text, bytes) {
    const written = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).write(text, 'latin1');
    return { read: written, written };
  }
}

const HOSTS = {
  'nowasm with no WebAssembly, TextEncoder, TextDecoder, URL, globalThis or eval': () =>
    host('px-hmac.nowasm.min.js', {}, BARE),
  'nowasm with a broken TextEncoder': () =>
    host('px-hmac.nowasm.min.js', { TextEncoder: Latin1Encoder, TextDecoder }, BARE),
  'wasm with no TextEncoder, TextDecoder or URL': () => host('px-hmac.min.js'),
};

for (const [name, start] of Object.entries(HOSTS)) {
  seededTest(name, (pick) => {
    const { createSigner, explainRequest, signRequest, verifyRequest } = start();
    const pieces = [
      'a',
      '%',
      '\x7f',
      '\x80',
      '\u07ff',
      '\u0800',
      '\ud7ff',
      '\ue000',
      '\uffff',
      '\u{10000}',
      '\u{10ffff}',
      '\ud800',
      '\udfff',
    ];
    for (const length of [200_000, 0, 1, 2, 3, 50, 5000, 7000, 9000, 20_000]) {
      const body = Array.from({ length }, () => pick(pieces)).join('');
      const { header, message } = explainRequest(SECRET, '/api/v1/é', body, TS);
      assert.equal(header, expectedHeader(SECRET, '/api/v1/é', body));
      assert.equal(signRequest(SECRET, '/api/v1/é', body, TS), header);
      assert.equal(createSigner(SECRET, '/api/v1/é', TS).update(body).finish(), header);
      assert.equal(message, `${TS}/é${body.toWellFormed()}`);
      assert.equal(verifyRequest(SECRET, '/api/v1/é', body, header, { now: TS }).timestamp, TS);
    }
  });
}

test('where WebAssembly cannot start, importing works and a call points to nowasm', () => {
  const refusing = 'WebAssembly.Module = function () { throw new WebAssembly.CompileError("no simd128") }';
  for (const prelude of [BARE, refusing]) {
    const { signRequest } = host('px-hmac.min.js', {}, prelude);
    assert.throws(() => signRequest(SECRET, '/api/v1'), { code: 'wasm_unavailable', message: /px-hmac\/nowasm/ });
  }
});

test('importing starts no core, and the first call starts one', () => {
  let starts = 0;
  const counting = `WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct: (...args) => started() && Reflect.construct(...args),
  })`;
  const { signRequest } = host('px-hmac.min.js', { started: () => ++starts }, counting);
  assert.equal(starts, 0);
  signRequest(SECRET, '/api/v1');
  signRequest(SECRET, '/api/v1');
  assert.equal(starts, 1);
});

test('the script tag for signing has the signed fetch, and nothing that checks', async (t) => {
  const { origin, seen, close } = await startChecker();
  t.after(close);
  const px = host('px-hmac.sign.min.js', { fetch, Headers, URL });
  assert.deepEqual(Object.keys(px).sort(), [
    'HEADER_NAME',
    'PxHmacError',
    'createSignedFetch',
    'createSigner',
    'signRequest',
    'urlAsSent',
  ]);
  await px.createSignedFetch({ secret: SECRET })(`${origin}/api/v1/a b`, { method: 'POST', body: 'é' });
  assert.deepEqual(
    seen.map(({ valid, target, body }) => `${valid} ${target} ${body}`),
    ['true /api/v1/a%20b é'],
  );
});
