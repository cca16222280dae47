// Says what a task lacks, and then installs it.

import { Failure, say } from '../shell.mjs';

/**
 * @typedef {object} Need
 * @property {() => string | false} lack What would be installed, in words, or false if nothing would.
 * @property {() => void} install
 * @property {() => void} [use] Makes it known to the programs that are run from here on.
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
