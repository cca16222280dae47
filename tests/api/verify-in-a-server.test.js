// verifyRequest, as a server calls it.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from '../support/installed.js';
import { base64, expectedHeader, macOf, SECRET, TS } from '../support/oracle.js';

const { diagnose, verifyRequest } = await load();
const [url, now] = ['/api/v1/a', TS];
const header = expectedHeader(SECRET, url, '{}');

test('a header may come as a list of one, and not of two', () => {
  assert.equal(verifyRequest(SECRET, url, '{}', [header], { now }).timestamp, TS);
  for (const list of [[], [header, header]])
    assert.throws(() => verifyRequest(SECRET, url, '{}', list, { now }), { code: 'malformed_header' });
});

test('a MAC in hex is called that', () => {
  const hex = macOf(SECRET, `${TS}/a{}`).toString('hex');
  for (const mac of [hex, hex.toUpperCase(), base64(hex), hex.replace(/..(?!$)/g, '$&-')]) {
    assert.throws(() => verifyRequest(SECRET, url, '{}', base64(`${TS};${mac}`), { now }), {
      code: 'malformed_header',
      message: /MAC is in hex/,
    });
  }
});

test('for a parsed body, the advice is to keep the raw one', () => {
  for (const check of [verifyRequest, diagnose])
    assert.throws(() => check(SECRET, url, {}, header), { code: 'invalid_body', message: /^(?!.*tringify).*raw body/ });
});

test('a misspelt option is an error', () => {
  for (const check of [verifyRequest, diagnose]) {
    const message = /tolerance is unknown. Did you mean toleranceMs/;
    assert.throws(() => check(SECRET, url, '{}', header, { now, tolerance: 1 }), { code: 'invalid_option', message });
  }
});
