import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../shell.mjs';
import { coresFolder } from './cores.mjs';

/**
 * Bundles an entry point in pkg-template into one self-contained file, and returns its text.
 * @param {string} entry
 * @param {{ engine?: 'wasm' | 'nowasm' } & import('esbuild').BuildOptions} options
 */
export function bundle(entry, { engine = 'wasm', ...options }) {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: [join(root, 'pkg-template', entry)],
    alias: {
      'core:signing': join(coresFolder, engine, 'signing.js'),
      'core:checking': join(coresFolder, engine, 'checking.js'),
    },
    bundle: true,
    target: 'es2020',
    logLevel: 'error',
    // Unlike 'neutral', the 'node' platform annotates a CommonJS file's exports, so Node can `import` them by name.
    platform: options.format === 'cjs' ? 'node' : 'neutral',
    ...options,
    write: false,
  });
  return outputFiles[0]?.text ?? '';
}
