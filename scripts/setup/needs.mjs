// Lists the tools that a task needs and that are missing, and then installs them.

import { Failure, say } from '../shell.mjs';

/**
 * @typedef {object} Need
 * @property {() => string | false} lack Describes what is missing, or returns false if nothing is.
 * @property {() => void} install
 * @property {() => void} [use] Makes the tool available to later child processes, for example through PATH.
 */

const ON_WINDOWS = `px-hmac cannot be built on Windows itself, and you need no build to use it.
Get px-hmac.html or the tarball from someone who has built them: the file opens in a browser, and
"npm install -g" takes the tarball. To build them yourself, run this command in a clone under WSL.`;

/** @param {Need[]} needs In the order of their installation. */
export function setUp(needs) {
  if (process.platform === 'win32') throw new Failure(ON_WINDOWS);
  const lacks = new Map(needs.map((need) => [need, need.lack()]));
  const lines = [...lacks.values()].filter(Boolean).map((lack) => `\n  - ${lack}`);
  if (lines.length > 0) say(`this will first install, once:${lines.join('')}`);
  for (const [need, lack] of lacks) {
    if (lack) need.install();
    need.use?.();
  }
}
