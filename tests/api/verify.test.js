import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ENGINES, load } from '../support/installed.js';
import { base64, expectedHeader, headerOver, macOf, TS } from '../support/oracle.js';

const SECRET = '5ec2e700';
const PARTIAL = '/orders?key=PRIVATE&q=fish%20tacos';
const URL_ = `https://h.test/api/v1${PARTIAL}`;
const BODY = '{\n  "note": "PRIVATE é"\n}\n';

function header({ secret = SECRET, url = PARTIAL, body = BODY, ts = TS, digits = 'base64', wrap = base64 } = {}) {
  return wrap(`${ts};${macOf(secret, `${ts}${url}`, body).toString(digits)}`);
}

const MISTAKES = [
  ['prefix_signed', { url: `/api/v1${PARTIAL}` }],
  ['full_url_signed', { url: URL_ }],
  ['query_omitted', { url: '/orders' }],
  ['url_encoding', { url: decodeURI(PARTIAL) }],
  ['url_encoding', { url: encodeURI(PARTIAL) }],
  ['url_encoding', { url: PARTIAL.replace('%20', '+') }],
  ['body_omitted', { body: '' }],
  ['body_whitespace', { body: BODY.trim() }],
  ['body_whitespace', { body: JSON.stringify(JSON.parse(BODY)) }],
  ['body_whitespace', { body: JSON.stringify(JSON.parse(BODY), null, 4) }],
  ['body_line_ends', { body: BODY.replaceAll('\n', '\r\n') }],
  ['secret_whitespace', { secret: `${SECRET}\n` }],
  ['secret_whitespace', { secret: ` ${SECRET}` }],
  ['secret_decoded', { secret: Buffer.from(SECRET, 'hex') }],
  ['secret_decoded', { secret: Buffer.from(SECRET, 'base64') }],
  ['mac_in_hex', { digits: 'hex' }],
  ['envelope_not_encoded', { wrap: String }],
  ['timestamp_in_seconds', { ts: Math.floor(TS / 1000) }],
  ['clock_skew', { ts: TS - 3 * 3_600_000 }],
];

for (const engine of Object.keys(ENGINES)) {
  const { verifyRequest, diagnose } = await load(engine);
  const diagnosis = (changes) => diagnose(SECRET, URL_, BODY, header(changes), { now: TS });
  const codes = (changes) =>
    diagnosis(changes)
      .causes.map(({ code }) => code)
      .sort();

  describe(`verifying (${engine})`, () => {
    test('says when, and with which secret', () => {
      const secrets = ['old', Buffer.from(SECRET)];
      assert.deepEqual(verifyRequest(secrets, URL_, BODY, header(), { now: new Date(TS) }), {
        timestamp: TS,
        secretIndex: 1,
      });
      assert.equal(verifyRequest(SECRET, URL_, BODY, header({ ts: Date.now() })).secretIndex, 0);
      const large = 'é'.repeat(100_000);
      assert.equal(
        verifyRequest(secrets, URL_, large, expectedHeader(SECRET, URL_, large), { now: TS }).secretIndex,
        1,
      );
    });

    test('throws for every mistake', () => {
      for (const [cause, changes] of MISTAKES) {
        const code = changes.ts
          ? 'timestamp_out_of_range'
          : changes.digits || changes.wrap
            ? 'malformed_header'
            : 'signature_mismatch';
        assert.throws(() => verifyRequest(SECRET, URL_, BODY, header(changes), { now: TS }), { code }, cause);
      }
    });

    test('keeps to the tolerance, its bound included', () => {
      const verify = (off, toleranceMs) => () =>
        verifyRequest(SECRET, URL_, BODY, header(), { now: TS + off, toleranceMs });
      for (const passes of [verify(300_000), verify(-300_000), verify(0, 0), verify(1e12, Infinity)])
        assert.equal(passes().timestamp, TS);
      for (const fails of [verify(300_001), verify(-300_001), verify(1, 0)])
        assert.throws(fails, { code: 'timestamp_out_of_range' });
    });
  });

  describe(`diagnosing (${engine})`, () => {
    test('a valid header has no cause', () => assert.deepEqual(diagnosis(), { valid: true, causes: [] }));

    test('names each mistake, and quotes nothing', () => {
      for (const [code, changes] of [...MISTAKES, ['unknown', { secret: 'another' }], ['unknown', { body: '{}' }]]) {
        assert.deepEqual(codes(changes), [code]);
        assert.equal(diagnosis(changes).valid, false);
        assert.doesNotMatch(diagnosis(changes).causes[0].message, /PRIVATE|5ec2e700/);
      }
      assert.match(diagnosis({ ts: TS - 3 * 3_600_000 }).causes[0].message, /3 hours behind/);
    });

    test('names any two mistakes in different parts', () => {
      for (const [firstCode, first] of MISTAKES) {
        for (const [secondCode, second] of MISTAKES.filter(([, other]) => !(Object.keys(other)[0] in first))) {
          assert.deepEqual(codes({ ...first, ...second }), [firstCode, secondCode].sort());
        }
      }
    });

    test('names two mistakes with a body of 1 MB', () => {
      const body = JSON.stringify(Array.from({ length: 80_000 }, (_, id) => ({ id })));
      const { causes } = diagnose(SECRET, URL_, body, headerOver(`${SECRET}\n`, '/orders', body, TS), { now: TS });
      assert.deepEqual(
        causes.map(({ code }) => code),
        ['query_omitted', 'secret_whitespace'],
      );
    });
  });
}
