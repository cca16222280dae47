// Paytronix's script signs with crypto-js, so signRequest is compared with the scheme written on that library.
// Needs: libraries

import assert from 'node:assert/strict';
import CryptoJS from 'crypto-js';
import { ENGINES, load } from '../support/installed.js';
import { TS } from '../support/oracle.js';
import { seededTest } from '../support/random.js';

const PREFIX = '/api/v1';

/** docs/scheme.md, step by step. Returns undefined for a URL that cannot be signed. */
function signWithCryptoJs(secret, url, body, timestamp) {
  const lastLine = url.split(/[\n\r\u2028\u2029]/).at(-1);
  if (!lastLine.includes(PREFIX)) return undefined;
  const message = `${timestamp}${lastLine.slice(lastLine.indexOf(PREFIX) + PREFIX.length)}${body ?? ''}`;
  const mac = CryptoJS.HmacSHA256(message, secret).toString(CryptoJS.enc.Base64);
  return CryptoJS.enc.Utf8.parse(`${timestamp};${mac}`).toString(CryptoJS.enc.Base64);
}

const CHARACTERS = [...'aZ0 /?&=#%+;"\\{}\t\0\x7f\x85\xa0éß€中\ufeff\ufffd\uffff🌮\u{10ffff}', 'e\u0301', '%20', '%zz'];
const LINE_ENDS = ['\n', '\r', '\r\n', '\u2028', '\u2029'];
const NEAR_PREFIXES = [PREFIX, '/api/v10', '/API/V1', '/api/v2', 'api/v1', '/api/v'];
/** Around SHA-256's padding and block size, and the core's input buffer of 16 KiB. */
const LENGTHS = [0, 1, 2, 7, 20, 31, 32, 54, 55, 56, 63, 64, 65, 119, 128, 200];
const LONG_LENGTHS = [5461, 16_383, 16_384, 16_385];

function generate(pick) {
  const text = (pieces, lengths) => Array.from({ length: pick(lengths) }, () => pick(pieces)).join('');
  const anyText = (lengths) => text(pick([['a'], CHARACTERS, [...CHARACTERS, ...LINE_ENDS]]), lengths);
  const urlPart = () => text([...CHARACTERS, ...NEAR_PREFIXES, pick(LINE_ENDS)], [0, 1, 3, 12]);
  return [
    anyText(LENGTHS),
    `${pick(['', 'https://h.test'])}${urlPart()}${pick([PREFIX, PREFIX, pick(NEAR_PREFIXES)])}${urlPart()}`,
    pick([null, undefined, anyText(LENGTHS), anyText(LENGTHS), anyText([...LENGTHS, pick(LONG_LENGTHS)])]),
    pick([0, 1, 999, TS, TS + 1, 2 ** 32, Number.MAX_SAFE_INTEGER]),
  ];
}

for (const engine of Object.keys(ENGINES)) {
  seededTest(`signRequest agrees with crypto-js in ${engine}`, async (pick) => {
    const { signRequest } = await load(engine);
    const counts = { signed: 0, refused: 0 };
    for (let index = 0; index < 2000; index++) {
      const request = generate(pick);
      const expected = signWithCryptoJs(...request);
      if (expected) assert.equal(signRequest(...request), expected, `request ${index}`);
      else assert.throws(() => signRequest(...request), { code: 'invalid_url' }, `request ${index}`);
      counts[expected ? 'signed' : 'refused']++;
    }
    assert.ok(counts.signed > 1000 && counts.refused > 100, JSON.stringify(counts));
  });
}
