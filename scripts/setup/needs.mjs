// Lists the tools that a task needs and that are missing, and then installs them.

import { say } from '../shell.mjs';

/**
 * @typedef {object} Need
 * @property {() => string | false} lack Describes what is missing, or returns false if nothing is.
 * @property {() => void} install
 * @property {() => void} [use] Makes the tool available to later child processes, for example through PATH.
 */

/** @param {Need[]} needs In the order of their installation. */
export function setUp(needs) {
  const lacks = new Map(needs.map((need) => [need, need.lack()]));
  const lines = [...lacks.values()].filter(Boolean).map((lack) => `\n  - ${lack}`);
  if (lines.length > 0) say(`this will first install, once:${lines.join('')}`);
  for (const [need, lack] of lacks) {
    if (lack) need.install();
    need.use?.();
  }
}
