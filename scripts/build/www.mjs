// Builds the demo page into www/dist, from the built package.

import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../shell.mjs';

const dist = join(root, 'www/dist');

export function buildWww() {
  rmSync(dist, { recursive: true, force: true });
  cpSync(join(root, 'www/public'), dist, { recursive: true });
  cpSync(join(root, 'pkg/THIRD-PARTY-NOTICES.md'), join(dist, 'THIRD-PARTY-NOTICES.md'));
  buildSync({
    absWorkingDir: root,
    entryPoints: ['www/src/main.ts'],
    outfile: join(dist, 'main.js'),
    bundle: true,
    // A classic script also runs from a file: URL.
    format: 'iife',
    target: 'es2020',
    minify: true,
    define: { POSTMAN_SCRIPT: JSON.stringify(readFileSync(join(root, 'pkg/tools/postman.js'), 'utf8')) },
    logLevel: 'error',
  });
}
