// Builds the demo page: into www/dist for any host, and into pkg/page for `px-hmac page`.

import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../shell.mjs';
import { bundle } from './bundle.mjs';

const dist = join(root, 'www/dist');

/** @param {string} name */
const toolScript = (name) => JSON.stringify(readFileSync(join(root, `pkg/tools/${name}.js`), 'utf8'));

export function buildWww() {
  rmSync(dist, { recursive: true, force: true });
  cpSync(join(root, 'www/public'), dist, { recursive: true });
  cpSync(join(root, 'pkg/THIRD-PARTY-NOTICES.md'), join(dist, 'THIRD-PARTY-NOTICES.md'));
  const script = bundle('../www/src/main.ts', {
    // A classic script also runs from a file: URL.
    format: 'iife',
    minify: true,
    define: { POSTMAN_SCRIPT: toolScript('postman'), POSTMAN_CHECK: toolScript('postman-check') },
  });
  writeFileSync(join(dist, 'main.js'), script);
  cpSync(dist, join(root, 'pkg/page'), { recursive: true });
}
