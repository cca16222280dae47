import { dirname } from 'node:path';
import { TARGET } from '../setup/rust.mjs';
import { Failure, outputOf } from '../shell.mjs';

/** @typedef {{ name: string, version: string, license: string, folder: string }} Crate */

/** @type {Crate[] | undefined} */
let crates;

/** The crates whose code can be in a core: no macros, build scripts or test tools. */
export function compiledCrates() {
  if (crates) return crates;
  const flags = ['--locked', '--all-features'];
  const tree = outputOf([
    'cargo',
    'tree',
    ...flags,
    '--workspace',
    '--target',
    TARGET,
    '--edges=normal,no-proc-macro',
    '--prefix=none',
  ]);
  const metadata = outputOf(['cargo', 'metadata', ...flags, '--filter-platform', TARGET, '--format-version=1']);
  if (!tree || !metadata)
    throw new Failure('cargo could not list the dependencies. Run "cargo fetch --locked" to see why.');

  const used = new Set(tree.split('\n').map((line) => line.split(' ', 2).join(' ')));
  /** @type {(Crate & { source: string | null, manifest_path: string })[]} */
  const packages = JSON.parse(metadata).packages;
  crates = packages
    .filter(({ name, version, source }) => source && used.has(`${name} v${version}`))
    .map(({ name, version, license, manifest_path }) => ({ name, version, license, folder: dirname(manifest_path) }));
  return crates;
}
