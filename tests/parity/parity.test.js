// The comparison behind `npm run parity`, with a script of our own in place of Paytronix's.
// Needs: benchmark

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PAYTRONIX_LIKE } from '../postman/paytronix-like.js';
import { load } from '../support/installed.js';
import { compare } from './compare.js';

const { signRequest } = await load();

test('a script that follows the scheme agrees, on headers and on errors', () => {
  const { differences, headers, errors } = compare(signRequest, PAYTRONIX_LIKE, 1000);
  assert.deepEqual(differences, []);
  assert.ok(headers > 700 && errors > 50, `${headers} headers, ${errors} errors`);
});

test('a script that differs slightly, or that does not sign, does not agree', () => {
  for (const script of [
    PAYTRONIX_LIKE.replace('(.*)$/', '(.*)/'),
    PAYTRONIX_LIKE.replace('|| "")', '|| "").trim()'),
    PAYTRONIX_LIKE.replace('X-PX-Request-ID', 'Signature'),
    'throw new Error();',
  ])
    assert.notDeepEqual(compare(signRequest, script, 500).differences, [], script);
});
