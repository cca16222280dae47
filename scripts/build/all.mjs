import { installNpmPackages } from '../setup/npm.mjs';
import { setUpRust } from '../setup/rust.mjs';
import { root } from '../shell.mjs';

/** Sets up what is missing, then builds the package and the demo page. */
export async function build() {
  // Its `prepare` script is this very build.
  installNpmPackages(root, ['--ignore-scripts']);
  setUpRust();
  // These need the packages that were just installed.
  (await import('./cores.mjs')).buildCores();
  (await import('./package.mjs')).buildPackage();
  (await import('./www.mjs')).buildWww();
}
