// Compares signRequest with a script that signs in Postman, on seeded requests.

import { compileFunction } from 'node:vm';
import CryptoJS from 'crypto-js';
import { picker } from '../support/random.js';

const STARTS = ['https://h.test/api/v1', 'http://localhost:8080/shop/api/v1', '/api/v1', 'https://h.test'];
const IN_URL = [...'aB3/?&=#+ %";é寿🌮\0\ufeff', '%2F', '/api/v1', '/api/v12', '/API/v1'];
const LINE_ENDS = ['\n', '\r', '\r\n', '\u2028', '\u2029'];
const ANYWHERE = [...IN_URL, ...LINE_ENDS];
const TIMES = [0, 1583254634525, 1790000000123, Number.MAX_SAFE_INTEGER];

/** The arguments of signRequest. The lengths lie around SHA-256's block size, and a few bodies are long. */
function requestAt(place, pick) {
  const text = (pieces, lengths) => Array.from({ length: pick(lengths) }, () => pick(pieces)).join('');
  const url = pick(STARTS) + text(place % 10 === 0 ? ANYWHERE : IN_URL, [0, 1, 4, 15]);
  const body = text(ANYWHERE, place % 1000 === 0 ? [500_000] : [0, 1, 10, 20, 30, 200]);
  return [text(ANYWHERE, [0, 1, 16, 24, 32, 100]), url, pick([body, body, body, undefined]), pick(TIMES)];
}

/** Runs the script with the parts of Postman that Paytronix's script uses, and returns the header that it sets. */
function asSigner(source) {
  const script = compileFunction(source, ['pm', 'CryptoJS', 'Date']);
  return (secret, url, raw, time) => {
    const added = [];
    const add = (header) => added.push(header);
    const pm = {
      variables: { get: (name) => (name === 'hmac_secret' ? secret : undefined), replaceIn: String },
      request: { url, body: { raw }, headers: { add, upsert: add } },
    };
    class FixedDate extends Date {
      static now = () => time;
      getTime = () => time;
    }
    script(pm, CryptoJS, FixedDate);
    return added.find(({ key }) => key === 'X-PX-Request-ID')?.value;
  };
}

const ERROR = 'an error';

function resultOf(sign, request) {
  try {
    return sign(...request);
  } catch {
    return ERROR;
  }
}

/** Each request must get the same header from both, or an error from both. */
export function compare(signRequest, source, count, seed = 1) {
  const [signWithScript, pick] = [asSigner(source), picker(seed)];
  const results = Array.from({ length: count }, (_, at) => {
    const request = requestAt(at + 1, pick);
    return { request, script: resultOf(signWithScript, request), ours: resultOf(signRequest, request) };
  });
  const differences = results.filter(({ script, ours }) => script !== ours);
  const errors = results.filter(({ script, ours }) => script === ERROR && ours === ERROR).length;
  return { differences, errors, headers: count - differences.length - errors };
}
