// pkg/vectors.json, for people who write a signer in another language: the cases that our own tests use.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../shell.mjs';

const ABOUT = [
  "Give each case's secret, url, body and timestamp to your signer. It must return that case's header.",
  'If it does not, compare the stages in this order: partialUrl, message, messageHex, mac, envelope.',
  'You may skip the cases marked optional. Their URL has a line break, which no HTTP client sends unencoded.',
  'messageHex is the bytes that go into the HMAC: the message in UTF-8.',
  "The values were made with node:crypto, and were not tried against Paytronix's service.",
];

export function vectors() {
  const { signed } = JSON.parse(readFileSync(join(root, 'tests/vectors.json'), 'utf8'));
  // In ASCII, so that no editor or default encoding can change a case.
  const escaped = (/** @type {string} */ unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify({ about: ABOUT, cases: signed }, null, 2).replace(/[^\n -~]/g, escaped)}\n`;
}
