// Each signer makes a whole header. The other libraries are used in their fastest way: they reuse a key if they can.

import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import CryptoJS from 'crypto-js';
import { createHMAC, createSHA256 } from 'hash-wasm';
import * as wasm from '../pkg/index.js';
import * as nowasm from '../pkg/nowasm.js';

/** @typedef {(url: string, body: string, ts: number) => string | Promise<string>} Sign */

const encoder = new TextEncoder();

/** @type {(url: string, body: string, ts: number) => string} */
const message = (url, body, ts) => `${ts}${url.slice(url.indexOf('/api/v1') + 7)}${body}`;

/**
 * @param {string} secret
 * @param {typeof import('node:crypto')} [nodeCrypto]
 * @returns {Promise<Record<string, Sign>>}
 */
export async function createSigners(secret, nodeCrypto) {
  /** @type {(bytes: Uint8Array | string) => string} The runtime's fastest base64 encoder. */
  const base64 = nodeCrypto
    ? (bytes) => Buffer.from(bytes).toString('base64')
    : (bytes) => btoa(typeof bytes === 'string' ? bytes : String.fromCharCode.apply(null, bytes));
  /** @type {(ts: number, mac: string) => string} */
  const envelope = (ts, mac) => base64(`${ts};${mac}`);

  const key = encoder.encode(secret);
  const nobleKeyed = hmac.create(sha256, key);
  const hashWasm = await createHMAC(createSHA256(), secret);
  const webKey = await crypto.subtle.importKey('raw', key, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);

  return {
    'px-hmac': (url, body, ts) => wasm.signRequest(secret, url, body, ts),
    'px-hmac/nowasm': (url, body, ts) => nowasm.signRequest(secret, url, body, ts),
    'crypto-js': (url, body, ts) =>
      envelope(ts, CryptoJS.HmacSHA256(message(url, body, ts), secret).toString(CryptoJS.enc.Base64)),
    noble: (url, body, ts) =>
      envelope(
        ts,
        base64(
          nobleKeyed
            .clone()
            .update(encoder.encode(message(url, body, ts)))
            .digest(),
        ),
      ),
    'hash-wasm': (url, body, ts) =>
      envelope(
        ts,
        base64(
          hashWasm
            .init()
            .update(message(url, body, ts))
            .digest('binary'),
        ),
      ),
    WebCrypto: async (url, body, ts) =>
      envelope(
        ts,
        base64(new Uint8Array(await crypto.subtle.sign('HMAC', webKey, encoder.encode(message(url, body, ts))))),
      ),
    ...(nodeCrypto && {
      'node:crypto': (url, body, ts) =>
        envelope(
          ts,
          nodeCrypto
            .createHmac('sha256', secret)
            .update(message(url, body, ts))
            .digest('base64'),
        ),
    }),
  };
}
