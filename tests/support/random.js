// Random input for property tests, which is the same on each run. To try other input, set SEEDS=1,2,3.

import { test } from 'node:test';

const SEEDS = (process.env.SEEDS || '1').split(',').map(Number);
if (!SEEDS.every(Number.isInteger)) throw new Error('SEEDS must be whole numbers with commas between them: 1,2,3');

/** Declares one test for each seed. `body` gets a function that picks from a list, and the test's context. */
export function seededTest(name, body) {
  for (const seed of SEEDS) test(`${name} (seed ${seed})`, (t) => body(picker(seed), t));
}

export function picker(seed) {
  let state = seed;
  return (list) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return list[(state >>> 8) % list.length];
  };
}
