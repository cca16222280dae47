// Rewrites an exported Postman collection, for the demo page and the command line. install.ts makes a signed copy, and
// remove.ts restores the original.

import { CollectionError } from './error.js';
import { installSigner, type Scripts } from './install.js';
import { EXPORT_AS_V2, parseCollection } from './parse.js';
import { removeAndRestore } from './remove.js';
import type { Item, Report } from './types.js';

export { CollectionError, EXPORT_AS_V2 };

/** In bytes. The copy of a larger collection might exceed the maximum string length. */
export const LARGEST_COLLECTION = 256 * 1024 * 1024;
export const TOO_LARGE = 'the collection is over 256 MiB. Export it in parts, or without its saved examples.';

export interface Copy extends Report {
  /** The file name for the copy. */
  name: string;
  text: string;
  nextStep: string;
}

const stemOf = (name: string): string => name.replace(/(\.signed)?\.json$/i, '');

/** @throws {CollectionError} */
export function signedCopy(name: string, file: Uint8Array, scripts: Scripts): Copy {
  return {
    ...copyOf(file, (collection) => installSigner(collection, scripts)),
    name: `${stemOf(name)}.signed.json`,
    nextStep: "Import the copy into Postman, and put the API key's secret in a variable named hmac_secret.",
  };
}

/** @throws {CollectionError} */
export function unsignedCopy(name: string, file: Uint8Array): Copy {
  return {
    ...copyOf(file, removeAndRestore),
    name: `${stemOf(name)}.unsigned.json`,
    nextStep: 'Import the copy into Postman, in place of the signed collection.',
  };
}

function copyOf(file: Uint8Array, change: (collection: Item) => Report): Omit<Copy, 'name' | 'nextStep'> {
  if (file.length > LARGEST_COLLECTION) throw new CollectionError(TOO_LARGE);
  const { collection, toText, warnings } = parseCollection(file);
  const report = change(collection);
  return { ...report, warnings: [...report.warnings, ...warnings], text: toText() };
}
