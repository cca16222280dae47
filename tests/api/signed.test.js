// diagnose, told what the client's code signed.

import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ENGINES, load } from '../support/installed.js';
import { base64, macOf, TS } from '../support/oracle.js';

const [SECRET, PARTIAL, BODY] = ['PRIVATE-secret', '/orders?key=PRIVATE', '{"é":"PRIVATE","n":1}'];
const MESSAGE = TS + PARTIAL + BODY;

for (const engine of Object.keys(ENGINES)) {
  const { diagnose } = await load(engine);

  /** The codes, and the first cause's message, for a client that signed `text` and says that it signed `signed`. */
  function explain(text, { signed = text, secret = SECRET, body = BODY, now = TS } = {}) {
    const header = base64(`${TS};${base64(macOf(secret, text))}`);
    const { causes } = diagnose(SECRET, `/api/v1${PARTIAL}`, body, header, { now, signed });
    assert.doesNotMatch(JSON.stringify(causes), /PRIVATE/);
    return [causes.map(({ code }) => code).join(' '), causes[0]?.message];
  }

  describe(`the option signed (${engine})`, () => {
    test('says which part differs, and at which byte', () => {
      for (const [text, where, options] of [
        [`7${PARTIAL}${BODY}`, 'byte 0, which is byte 0 of the timestamp'],
        [`${TS}77${PARTIAL}${BODY}`, 'byte 13, which is byte 13 of the timestamp'],
        [MESSAGE.replace('orders', 'order'), 'byte 19, which is byte 6 of the URL'],
        [`${TS}${PARTIAL}&page=2${BODY}`, 'byte 32, which is byte 19 of the URL'],
        [`${TS}${PARTIAL}&page=2`, 'byte 32, which is byte 19 of the URL', { body: '' }],
        [MESSAGE, 'byte 32, which is byte 0 of the body', { body: '' }],
        [MESSAGE.replace(':1}', ':2}'), 'byte 52, which is byte 20 of the body'],
        [MESSAGE.slice(0, -5), 'byte 49, which is byte 17 of the body.* 49 bytes, and the message has 54'],
        [`${MESSAGE}more`, 'byte 54, which is byte 22 of the body'],
      ]) {
        const [codes, message] = explain(text, options);
        assert.equal(codes, 'message_differs', text);
        assert.match(message, new RegExp(where));
      }
    });

    test('takes bytes, even those that are no text', () => {
      const bytes = Uint8Array.of(...Buffer.from(TS + PARTIAL), 0xff);
      for (const signed of [bytes, bytes.buffer]) assert.match(explain(bytes, { signed })[1], /byte 0 of the body/);
    });

    test('names a mistake in the secret or the clock besides', () => {
      const [codes] = explain(`${MESSAGE}more`, { secret: `"${SECRET}"`, now: TS + 600_000 });
      assert.equal(codes, 'message_differs secret_mixup clock_skew');
    });

    test('a known cause wins, and a valid header stays valid', () => {
      assert.equal(explain(TS + PARTIAL)[0], 'body_omitted');
      assert.equal(explain(MESSAGE, { secret: `${SECRET}\n` })[0], 'secret_whitespace');
      assert.equal(explain(MESSAGE, { signed: 'something else' })[0], '');
    });

    test('blames the secret when the text is right', () => {
      const [codes, message] = explain(MESSAGE, { secret: 'another' });
      assert.equal(codes, 'unknown');
      assert.match(
        message,
        /is the right message, but does not reproduce.*If the client hashed exactly that text, its secret is not/,
      );
    });

    test('says both when the text is wrong and does not reproduce the header', () => {
      const [codes, message] = explain(`${MESSAGE}more`, { secret: 'another' });
      assert.equal(codes, 'unknown');
      assert.match(message, /^(?!.*byte \d).*does not reproduce the header either/);
    });

    test('refuses anything but text and bytes', () => {
      for (const signed of [7, true, { PRIVATE: 1 }, ['PRIVATE']]) {
        assert.throws(() => explain(MESSAGE, { signed }), { code: 'invalid_option', message: /^options\.signed/ });
      }
      assert.equal(explain(`${MESSAGE}more`, { signed: null })[0], 'unknown');
    });
  });
}
