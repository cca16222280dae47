// From an exported Postman collection to its copy, for both the page and the command line.

import { savedText } from '../check/text.js';
import { CollectionError } from './error.js';
import { installSigner, type Outcome, type Scripts } from './install.js';
import { EXPORT_AS_V2, parseCollection } from './json.js';

export { CollectionError, EXPORT_AS_V2 };

/** The copy of a larger one might not fit in a string. */
export const LARGEST_COLLECTION = 256 * 1024 * 1024;
export const TOO_LARGE = 'the collection is over 256 MiB. Export it in parts, or without its saved examples.';

export interface Copy extends Outcome {
  text: string;
  nextStep: string;
}

export const copyName = (original: string): string => `${original.replace(/\.json$/i, '')}.signed.json`;

/** @throws {CollectionError} */
export function signedCopy(file: Uint8Array, scripts: Scripts): Copy {
  if (file.length > LARGEST_COLLECTION) throw new CollectionError(TOO_LARGE);
  const text = savedText(file);
  if (text === undefined) throw new CollectionError('the collection is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  const { collection, toText } = parseCollection(text);
  const outcome = installSigner(collection, scripts);
  const nextStep = "Import the copy into Postman, and put the API key's secret in a variable named hmac_secret.";
  return { ...outcome, text: toText(), nextStep };
}
