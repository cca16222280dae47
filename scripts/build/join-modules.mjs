// Concatenates tsc's output for several modules into one file. esbuild would drop the comments.
//
// Rollup was tried instead. It keeps the comments, but this file also joins declarations, and rollup-plugin-dts needs
// a second, older TypeScript beside ours.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Failure } from '../shell.mjs';

/** The forms that joining preserves: names in braces with no `as`, or `export *`, from a relative path. */
const IMPORT = /^(?:import|export) (?:type )?(\*|\{(?!.* as ).*\}) from '(\..+)\.js';\n/gm;
const OTHER_IMPORT = /^(?:import\b|export default|export (?:type )?[*{].* (?:as|from) ).*/m;

/**
 * Puts each module after the modules that it imports. Only the entry's exports remain exported.
 * @param {string} entry A path with no extension.
 * @param {string} extension
 * @param {string[]} [leftOut] Paths of modules to omit, because the caller supplies them separately.
 */
export function joinModules(entry, extension, leftOut = []) {
  /** @type {Map<string, { source: string, isPublic: boolean }>} */
  const modules = new Map();
  /** @type {(path: string, isPublic: boolean) => void} */
  const visit = (path, isPublic) => {
    const known = modules.get(path);
    if (known) known.isPublic ||= isPublic;
    if (known || leftOut.includes(path)) return;
    const source = readFileSync(path + extension, 'utf8');
    const [unhandled] = OTHER_IMPORT.exec(source.replace(IMPORT, '')) ?? [];
    if (unhandled) throw new Failure(`${path}${extension} has a form that cannot be joined: ${unhandled}`);
    for (const [, names, from = ''] of source.matchAll(IMPORT))
      visit(join(dirname(path), from), isPublic && names === '*');
    modules.set(path, { source, isPublic });
  };
  visit(entry, true);

  return Array.from(modules.values(), ({ source, isPublic }) => {
    const own = source.replace(IMPORT, (line, names) =>
      isPublic && /^export \{/.test(line) ? `export ${names};\n` : '',
    );
    return isPublic ? own : own.replace(/^export (\{\};\n)?/gm, '');
  }).join('\n');
}
