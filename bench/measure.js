// The timing loop, the same in Node and in a browser.

import { createSigners } from './signers.js';

const SECRET = 'a-made-up-secret-of-32-characters';
const URL = 'https://orders.example.test/api/v1/orders/xxxxx/items?key=9dxxxxxfe843bbxxxxxcd9xxxxxf88d850xxxxx';
const TS = 1583254967310;
const ROUNDS = 15;
const ROUND_MS = 20;

const SIZES = { '35 B': 35, '2 kB': 2000, '1 MiB': 1 << 20 };
const TEXTS = { ASCII: '{"id":"xxx","quantity":1,"size":""}', mixed: '{"note":"jalapeño 寿司 🌮!!!"}' };

/** @type {(text: string, size: number) => string} Encodes and decodes the body to get a flat string, as JSON.stringify gives. */
function bodyOf(text, size) {
  const bytes = new TextEncoder().encode(text);
  const body = text.repeat(Math.floor(size / bytes.length)) + ' '.repeat(size % bytes.length);
  return new TextDecoder().decode(new TextEncoder().encode(body));
}

/** @type {(sign: import('./signers.js').Sign, body: string, calls: number) => Promise<number>} Microseconds per call. */
async function time(sign, body, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) {
    const header = sign(URL, body, TS + call);
    if (typeof header !== 'string') await header;
  }
  return ((performance.now() - start) * 1000) / calls;
}

/** @type {(sign: import('./signers.js').Sign, body: string) => Promise<number>} Also warms up the signer. */
async function callsPerRound(sign, body) {
  let calls = 1;
  while ((await time(sign, body, calls)) * calls < ROUND_MS * 1000) calls *= 2;
  return calls;
}

/**
 * The median time to make one header, in microseconds, by body and signer. In each round, every signer takes a turn.
 * @param {typeof import('node:crypto')} [nodeCrypto]
 * @returns {Promise<Record<string, Record<string, number>>>}
 */
export async function measure(nodeCrypto) {
  const signers = Object.entries(await createSigners(SECRET, nodeCrypto));
  const bodies = Object.entries(SIZES).flatMap(([size, bytes]) =>
    Object.entries(TEXTS).map(([kind, text]) => [`${size} ${kind}`, bodyOf(text, bytes)]),
  );
  for (const [label, body] of bodies) {
    const headers = new Set(await Promise.all(signers.map(([, sign]) => sign(URL, body, TS))));
    if (headers.size !== 1) throw new Error(`The signers disagree on the body of ${label}.`);
  }

  const table = {};
  for (const [label, body] of bodies) {
    const runs = [];
    for (const [name, sign] of signers) runs.push({ name, sign, calls: await callsPerRound(sign, body), times: [] });
    for (let round = 0; round < ROUNDS; round++) {
      for (const { sign, calls, times } of runs) times.push(await time(sign, body, calls));
    }
    table[label] = Object.fromEntries(runs.map(({ name, times }) => [name, times.sort((a, b) => a - b)[ROUNDS >> 1]]));
  }
  return table;
}
