import { CollectionError } from './error.js';
import { rememberLayout } from './json-text.js';
import type { Item } from './types.js';

type File = Item & { collection?: File; $kind?: unknown; info?: { schema?: string } };

export const EXPORT_AS_V2 =
  'px-hmac reads v2 JSON: export the collection from Postman as Collection v2.1, sign that file, and import the result or convert it with "postman collection migrate".';

/** The collection in a file, and a way to write the file again with its changes. */
export function parseCollection(text: string): { collection: Item; toText(): string } {
  let file: File | null;
  try {
    file = JSON.parse(text);
  } catch (error) {
    if (/^\$kind: /m.test(text)) throw new CollectionError(`the file is Postman's v3 YAML. ${EXPORT_AS_V2}`);
    // The parser's own message quotes the file.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const where = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new CollectionError(`the collection is not valid JSON${where}. Export it again.`);
  }

  const toText = rememberLayout(text, file);

  // Postman's own API wraps it.
  const collection = file?.collection ?? file;
  if (collection?.$kind || /\/v3\./.test(collection?.info?.schema ?? '')) {
    throw new CollectionError(`the file is a Postman collection of v3. ${EXPORT_AS_V2}`);
  }
  if (!Array.isArray(collection?.item) || /\/v1\./.test(collection.info?.schema ?? '')) {
    throw new CollectionError('the file is not a Postman collection of v2.0 or v2.1. Export it as Collection v2.1.');
  }
  checkShape(collection);
  return { collection, toText };
}

function checkShape(item: Item): void {
  const isListOfObjects = (list: unknown): boolean =>
    Array.isArray(list) && list.every((each) => each && typeof each === 'object');
  // Newman takes one event that is not in a list.
  if (!isListOfObjects(item.item ?? []) || !isListOfObjects([item.event ?? []].flat())) {
    throw new CollectionError(
      'the collection has an "item" or an "event" that is not a list of objects. Export it again.',
    );
  }
  item.item?.forEach(checkShape);
}
