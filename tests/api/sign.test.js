import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { startChecker } from '../support/checker.js';
import { ENGINES, load } from '../support/installed.js';
import { base64, expectedHeader, headerOver, macOf, SECRET, TS, timestampOf } from '../support/oracle.js';
import { seededTest } from '../support/random.js';

const vectors = JSON.parse(readFileSync(new URL('../vectors.json', import.meta.url)));
const URL_ = 'https://h.test/api/v1/orders?key=k';

test('the shared vectors are what node:crypto makes', () => {
  for (const { secret, partialUrl, body, timestamp, header } of vectors.signed) {
    assert.equal(headerOver(secret, partialUrl, body, timestamp), header);
  }
});

for (const engine of Object.keys(ENGINES)) {
  const { signRequest, explainRequest, createSigner, parseHeader, urlAsSent, HEADER_NAME } = await load(engine);
  const agrees = (secret, url, body, label) =>
    assert.equal(signRequest(secret, url, body, TS), expectedHeader(secret, url, body), label);

  describe(`signing (${engine})`, () => {
    test('the shared vectors', () => {
      for (const { name, secret, url, body, timestamp, header } of vectors.signed) {
        assert.equal(signRequest(secret, url, body, timestamp), header, name);
      }
    });

    test("Paytronix's examples, as far as they go without its secret", async (t) => {
      const checker = await startChecker();
      t.after(checker.close);
      for (const { name: method, timestamp, partialUrl, body, mac, header } of vectors.vendor) {
        const url = `${checker.origin}/api/v1${partialUrl}`;
        assert.equal(explainRequest(SECRET, url, body, timestamp).message, `${timestamp}${partialUrl}${body}`);
        assert.deepEqual(parseHeader(header), { timestamp, mac });
        const response = await fetch(url, {
          method,
          body: body || null,
          headers: { [HEADER_NAME]: signRequest(SECRET, url, body) },
        });
        assert.equal(response.status, 200);
      }
    });

    test("every length of key and message across SHA-256's block borders", () => {
      const bytes = Uint8Array.from({ length: 200 }, (_, index) => index * 151);
      for (let key = 0; key <= 130; key++) {
        for (let length = 0; length <= 130; length++)
          agrees(bytes.subarray(3, 3 + key), '/api/v1', bytes.subarray(0, length), `${key} ${length}`);
      }
    });

    seededTest('random text, lone surrogates included', (pick) => {
      const pieces = [
        'a',
        '/',
        '\0',
        '\x7f',
        '\x80',
        '\u07ff',
        '\u0800',
        '\uffff',
        '\ufeff',
        '🌮',
        '\u{10ffff}',
        '\ud83c',
        '\udf2e',
        'x'.repeat(30),
      ];
      const text = () => Array.from({ length: pick([0, 1, 2, 5, 40]) }, () => pick(pieces)).join('');
      for (let round = 0; round < 2000; round++) {
        const [secret, url, body] = [text(), `/api/v1${text()}`, text()];
        agrees(secret, url, body, JSON.stringify([secret, url, body]));
      }
    });

    test('characters of each size that straddle the edge of the window', () => {
      for (const character of ['é', '寿', '🌮', '\ud83c']) {
        for (let padding = 16_378; padding < 16_392; padding++)
          agrees(SECRET, URL_, 'a'.repeat(padding) + character.repeat(5));
        for (let count = 5459; count < 5466; count++) agrees(SECRET, URL_, character.repeat(count));
      }
    });

    test('large input first and then small, as memory grows', () => {
      for (const size of [200_000, 10, 1_000_000, 10, 5_000_000, 10]) {
        const text = 'é'.repeat(size);
        agrees(text, URL_, '');
        agrees(SECRET, URL_ + text, text);
        assert.equal(explainRequest(SECRET, URL_, text, TS).message, `${TS}/orders?key=k${text}`);
      }
    });

    test('each kind of body signs its own bytes', () => {
      const { buffer } = Uint8Array.of(9, 9, 0, 255, 128, 7, 9, 9);
      const shared = new Uint8Array(new SharedArrayBuffer(4));
      shared.set([0, 255, 128, 7]);
      const foreign = runInNewContext('Uint8Array.of(9, 0, 255, 128, 7).subarray(1)');
      const views = [
        new Uint8Array(buffer, 2, 4),
        new Uint16Array(buffer, 2, 2),
        new DataView(buffer, 2, 4),
        Buffer.from(buffer, 2, 4),
      ];
      for (const body of [...views, buffer.slice(2, 6), shared, foreign, foreign.slice().buffer]) {
        assert.equal(signRequest(SECRET, URL_, body, TS), expectedHeader(SECRET, URL_, Buffer.of(0, 255, 128, 7)));
      }
      for (const body of [undefined, null, '', new Uint8Array(0)]) agrees(SECRET, URL_, body);
      agrees(foreign, URL_, '');
      assert.equal(signRequest(SECRET, new URL(URL_), '', TS), expectedHeader(SECRET, URL_));
    });

    test('each kind of timestamp', () => {
      for (const ts of [BigInt(TS), `${TS}`, `00${TS}`, new Date(TS), runInNewContext(`new Date(${TS})`)]) {
        assert.equal(signRequest(SECRET, URL_, '', ts), expectedHeader(SECRET, URL_));
      }
      const [before, signedAt, after] = [Date.now(), timestampOf(signRequest(SECRET, URL_)), Date.now()];
      assert.ok(before <= signedAt && signedAt <= after);
    });

    test('explainRequest gives each stage', () => {
      const mac = base64(macOf(SECRET, `${TS}/orders?key=k`, Buffer.of(0xef, 0xbb, 0xbf, 255)));
      assert.deepEqual(explainRequest(SECRET, URL_, Buffer.of(0xef, 0xbb, 0xbf, 255), TS), {
        timestamp: TS,
        partialUrl: '/orders?key=k',
        message: `${TS}/orders?key=k\ufeff\ufffd`,
        mac,
        envelope: `${TS};${mac}`,
        header: base64(`${TS};${mac}`),
      });
      assert.equal(explainRequest('', '/api/v1\ufeff', '', 0).partialUrl, '\ufeff');
    });

    test('a signer takes pieces that are cut anywhere', () => {
      const body = 'a🌮é\ud83c寿🌮\ud83c';
      for (let cut = 0; cut <= body.length; cut++) {
        const signer = createSigner(SECRET, URL_, TS).update(body.slice(0, cut)).update('').update(new Uint8Array(0));
        assert.equal(signer.update(body.slice(cut)).finish(), expectedHeader(SECRET, URL_, body));
      }
      assert.equal(
        createSigner(SECRET, URL_, TS).update('\ud83c').update(Buffer.of(1)).finish(),
        expectedHeader(SECRET, URL_, '\ufffd\x01'),
      );
    });

    test('signers outlive other calls, bad pieces and a restart of the engine, but not finish', () => {
      const [first, second] = [
        createSigner('first', URL_, TS).update('a'),
        createSigner('second', URL_, TS).update('b'),
      ];
      assert.throws(() => first.update({}), { code: 'invalid_body' });
      agrees('k'.repeat(9_000_000), URL_, '');
      assert.equal(first.update('c').finish(), expectedHeader('first', URL_, 'ac'));
      assert.equal(second.finish(), expectedHeader('second', URL_, 'b'));
      assert.throws(() => first.update('d'), /has finished/);
      assert.throws(() => first.finish(), /has finished/);
    });

    test('urlAsSent gives what fetch sends', async (t) => {
      const checker = await startChecker();
      t.after(checker.close);
      for (const path of ["/api/v1/a b/../é?q='x' y#top", '/api/v1/a?', '//api/v1\\a']) {
        await fetch(checker.origin + path);
        assert.equal(urlAsSent(path), checker.seen.at(-1).target);
        assert.equal(urlAsSent(checker.origin + path), checker.origin + checker.seen.at(-1).target);
      }
      assert.throws(() => urlAsSent('h.test/api/v1'), { code: 'invalid_url' });
    });
  });
}
