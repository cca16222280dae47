import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../shell.mjs';
import { coresFolder } from './cores.mjs';

/**
 * One self-contained file from an entry in pkg-template.
 * @param {string} entry
 * @param {{ engine?: 'wasm' | 'nowasm', signing?: string } & import('esbuild').BuildOptions} options
 */
export function bundle(entry, { engine = 'wasm', signing = 'signing', ...options }) {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: [join(root, 'pkg-template', entry)],
    alias: {
      'core:signing': join(coresFolder, engine, `${signing}.js`),
      'core:checking': join(coresFolder, engine, 'checking.js'),
    },
    bundle: true,
    target: 'es2020',
    logLevel: 'error',
    // Unlike the neutral platform, this names a CommonJS file's exports for Node's `import`.
    platform: options.format === 'cjs' ? 'node' : 'neutral',
    ...options,
    write: false,
  });
  return outputFiles[0]?.text ?? '';
}
