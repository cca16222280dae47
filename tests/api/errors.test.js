import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, test } from 'node:test';
import { inspect } from 'node:util';
import { ENGINES, load, packageFile } from '../support/installed.js';
import { expectedHeader, TS } from '../support/oracle.js';

const vectors = JSON.parse(readFileSync(new URL('../vectors.json', import.meta.url)));
const [SECRET, URL_, BODY] = ['PRIVATE-secret', '/api/v1/a?key=PRIVATE-key', 'PRIVATE-body'];
const HEADER = expectedHeader(SECRET, URL_, BODY);

const detached = new Uint8Array(4);
structuredClone(detached.buffer, { transfer: [detached.buffer] });
const odd = [true, Symbol('PRIVATE'), () => 'PRIVATE', { PRIVATE: 1 }, Object.create(null)];

/** Forms of base64 that diagnose reads, in order to name them. */
const EXPLAINED = ['no padding', 'a line end after it', 'a MAC with no padding', 'a URL-safe MAC'].map(
  (name) => vectors.malformed[name],
);

const BAD = {
  invalid_secret: [undefined, null, 123, ...odd, detached],
  invalid_url: [undefined, null, 7, ...odd, ...vectors.refusedUrls, 'https://h.test/a?key=PRIVATE'],
  invalid_body: [
    0,
    7,
    ...odd,
    ['PRIVATE'],
    new URLSearchParams('PRIVATE=1'),
    new Blob(['x']),
    detached,
    detached.buffer,
  ],
  invalid_timestamp: [
    Number.NaN,
    Infinity,
    -1,
    1.5,
    2 ** 53,
    -1n,
    2n ** 53n,
    '',
    ' 7',
    '7\n',
    '1e3',
    '0x7',
    '-7',
    '9'.repeat(400),
    new Date(Number.NaN),
    new Date(-1),
    ...odd,
  ],
  malformed_header: [
    undefined,
    null,
    7,
    ...odd,
    'A'.repeat(20_000_000),
    'é'.repeat(100),
    ...Object.values(vectors.malformed),
  ],
  invalid_option: [
    7,
    new Date(),
    { toleranceMs: Number.NaN },
    { toleranceMs: -1 },
    { toleranceMs: '5' },
    { toleranceMs: null },
    { now: Number.NaN },
    { now: -1 },
    { now: Date.now },
  ],
};

for (const engine of Object.keys(ENGINES)) {
  const px = await load(engine);
  const { signRequest, explainRequest, createSigner, parseHeader, verifyRequest, diagnose } = px;
  const CALLS = {
    invalid_secret: (bad) => [
      () => signRequest(bad, URL_, BODY),
      () => explainRequest(bad, URL_, BODY),
      () => createSigner(bad, URL_),
      () => verifyRequest([SECRET, bad], URL_, BODY, HEADER),
      () => diagnose(bad, URL_, BODY, HEADER),
      () => px.createSignedFetch({ secret: bad }),
    ],
    invalid_url: (bad) => [
      () => signRequest(SECRET, bad, BODY),
      () => explainRequest(SECRET, bad, BODY),
      () => createSigner(SECRET, bad),
      () => verifyRequest(SECRET, bad, BODY, HEADER),
      () => diagnose(SECRET, bad, BODY, HEADER),
    ],
    invalid_body: (bad) => [
      () => signRequest(SECRET, URL_, bad),
      () => explainRequest(SECRET, URL_, bad),
      () => createSigner(SECRET, URL_).update(bad),
      () => verifyRequest(SECRET, URL_, bad, HEADER),
      () => diagnose(SECRET, URL_, bad, HEADER),
    ],
    invalid_timestamp: (bad) => [
      () => signRequest(SECRET, URL_, BODY, bad),
      () => explainRequest(SECRET, URL_, BODY, bad),
      () => createSigner(SECRET, URL_, bad),
    ],
    malformed_header: (bad) => [
      () => parseHeader(bad),
      () => verifyRequest(SECRET, URL_, BODY, bad),
      ...(EXPLAINED.includes(bad) ? [] : [() => diagnose(SECRET, URL_, BODY, bad)]),
    ],
    invalid_option: (bad) => [
      () => verifyRequest(SECRET, URL_, BODY, HEADER, bad),
      () => diagnose(SECRET, URL_, BODY, HEADER, bad),
    ],
  };

  describe(`bad input (${engine})`, () => {
    for (const [code, values] of Object.entries(BAD)) {
      test(`${code}: says so, quotes nothing, and breaks nothing`, () => {
        values.forEach((bad, index) => {
          for (const call of CALLS[code](bad)) {
            const isRight = (error) =>
              error instanceof px.PxHmacError &&
              error instanceof Error &&
              error.code === code &&
              !inspect(error).includes('PRIVATE');
            assert.throws(call, isRight, `value ${index}: ${call}`);
          }
          assert.equal(signRequest(SECRET, URL_, BODY, TS), HEADER);
          assert.equal(verifyRequest(SECRET, URL_, BODY, HEADER, { now: TS }).timestamp, TS);
        });
      });
    }

    test('a plain object as the body is told what to do', () => {
      assert.throws(() => signRequest(SECRET, URL_, {}), /got Object\. Stringify it once.*send that same string/);
      for (const body of [new URLSearchParams('a=1'), new FormData(), new Map([[1, 2]]), new Blob(['a'])])
        assert.throws(() => signRequest(SECRET, URL_, body), { message: /^(?!.*tringify).*createSignedFetch/ });
    });

    test('an empty secret is refused outside the exact layer', () => {
      const header = signRequest('', URL_);
      for (const empty of ['', new Uint8Array(0)]) {
        for (const call of CALLS.invalid_secret(empty).slice(3)) assert.throws(call, { code: 'invalid_secret' });
      }
      assert.throws(() => verifyRequest([], URL_, '', header), { code: 'invalid_secret' });
    });

    test('an error from another copy of the package is a PxHmacError too', () => {
      const other = createRequire(import.meta.url)(packageFile('nowasm.cjs'));
      assert.throws(() => other.signRequest(), px.PxHmacError);
      for (const value of [new Error('x'), null, undefined]) assert.ok(!(value instanceof px.PxHmacError));
    });
  });
}

for (const engine of Object.keys(ENGINES)) {
  const { PxHmacError, signRequest, verifyRequest } = await load(engine);

  test(`instanceof is right for a subclass of PxHmacError (${engine})`, async () => {
    class Mine extends PxHmacError {
      name = 'Mine';
    }
    const [mine, plain] = [new Mine('invalid_url', 'x'), new PxHmacError('invalid_url', 'x')];
    const { PxHmacError: OtherCopy } = await load(engine === 'wasm' ? 'nowasm' : 'wasm');
    assert.deepEqual(
      [
        mine instanceof Mine,
        mine instanceof PxHmacError,
        mine instanceof OtherCopy,
        plain instanceof Mine,
        plain.requestSent,
      ],
      [true, true, true, false, false],
    );
  });

  test(`a buffer that shrinks is never signed as empty (${engine})`, () => {
    const resizable = () => new ArrayBuffer(8, { maxByteLength: 8 });
    const [secret, body, earlier] = [resizable(), resizable(), resizable()];
    const url = {
      get href() {
        secret.resize(0);
        return '/api/v1/a';
      },
    };
    assert.throws(() => signRequest(secret, url), { code: 'invalid_secret' });
    const options = {
      get now() {
        body.resize(0);
        return 1;
      },
    };
    assert.throws(() => verifyRequest('s', '/api/v1/a', body, signRequest('s', '/api/v1/a', '', 1), options), {
      code: 'invalid_body',
    });
    const view = new Uint8Array(earlier, 0, 8);
    earlier.resize(4);
    assert.throws(() => signRequest('s', '/api/v1/a', view), { code: 'invalid_body' });
  });
}
