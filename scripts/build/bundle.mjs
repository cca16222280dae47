import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../shell.mjs';
import { coresFolder } from './cores.mjs';

/** @type {(engine: string, name: string) => string} The file that `core:NAME` stands for. */
export const corePath = (engine, name) => join(coresFolder, engine, `${name}.js`);

/**
 * Bundles an entry point in pkg-template, and returns the text of one self-contained file.
 * @param {string} entry
 * @param {{ engine?: 'wasm' | 'nowasm', bundlesEncoder?: boolean } & import('esbuild').BuildOptions} options
 */
export function bundle(entry, { engine = 'wasm', bundlesEncoder = false, define, ...options }) {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: [join(root, 'pkg-template', entry)],
    alias: {
      'core:signing': corePath(engine, 'signing'),
      'core:checking': corePath(engine, 'checking'),
      'core:utf8': corePath(bundlesEncoder ? 'nowasm' : engine, 'utf8'),
    },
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
