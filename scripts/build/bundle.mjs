import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../shell.mjs';
import { coresFolder } from './cores.mjs';

/** @type {(engine: string, name: string) => string} The file that `core:NAME` stands for. */
export const corePath = (engine, name) => join(coresFolder, engine, `${name}.js`);

/** @typedef {{ engine?: 'wasm' | 'nowasm' } & import('esbuild').BuildOptions} Options */

/**
 * Bundles an entry point in pkg-template, and returns the text of one self-contained file.
 * @param {string} entry
 * @param {Options} options
 */
export function bundle(entry, { engine = 'wasm', define, ...options }) {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: [join(root, 'pkg-template', entry)],
    alias: Object.fromEntries(['signing', 'checking', 'utf8'].map((name) => [`core:${name}`, corePath(engine, name)])),
    define: { IS_NOWASM: String(engine === 'nowasm'), ...define },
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
