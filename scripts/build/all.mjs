import { BUILD_PACKAGES } from '../setup/npm.mjs';
import { WASM_PACK } from '../setup/rust.mjs';

export const BUILD_NEEDS = [...WASM_PACK, BUILD_PACKAGES];

/** Builds the package and the page. Set up BUILD_NEEDS first. */
export async function build() {
  // Imported dynamically, because these modules import npm packages that may only just have been installed.
  (await import('./cores.mjs')).buildCores();
  await (await import('./package.mjs')).buildPackage();
  (await import('./www.mjs')).buildWww();
}
