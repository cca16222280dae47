// From an exported Postman collection to its copy, for both the page and the command line.

import { CollectionError } from './error.js';
import { installSigner, type Scripts } from './install.js';
import { EXPORT_AS_V2, parseCollection } from './parse.js';
import { describeRemoval, removeSigner } from './remove.js';
import type { Item, Outcome } from './types.js';

export { CollectionError, EXPORT_AS_V2 };

/** The copy of a larger one might not fit in a string. */
export const LARGEST_COLLECTION = 256 * 1024 * 1024;
export const TOO_LARGE = 'the collection is over 256 MiB. Export it in parts, or without its saved examples.';

export interface Copy extends Outcome {
  /** What to call it, beside the original. */
  name: string;
  text: string;
  differs: boolean;
  nextStep: string;
}

/** @throws {CollectionError} */
export function signedCopy(name: string, file: Uint8Array, scripts: Scripts): Copy {
  return {
    ...copyOf(file, (collection) => installSigner(collection, scripts)),
    name: `${name.replace(/\.json$/i, '')}.signed.json`,
    nextStep: "Import the copy into Postman, and put the API key's secret in a variable named hmac_secret.",
  };
}

/** @throws {CollectionError} */
export function unsignedCopy(name: string, file: Uint8Array): Copy {
  return {
    ...copyOf(file, (collection) => describeRemoval(removeSigner(collection))),
    name: `${name.replace(/(\.signed)?\.json$/i, '')}.unsigned.json`,
    nextStep: 'Import the copy into Postman, in place of the signed collection.',
  };
}

function copyOf(file: Uint8Array, change: (collection: Item) => Outcome): Omit<Copy, 'name' | 'nextStep'> {
  if (file.length > LARGEST_COLLECTION) throw new CollectionError(TOO_LARGE);
  const { collection, original, toText, warnings } = parseCollection(file);
  const outcome = change(collection);
  const text = toText();
  return { ...outcome, warnings: [...outcome.warnings, ...warnings], text, differs: text !== original };
}
