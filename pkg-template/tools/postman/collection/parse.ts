// Parses a collection file.

import { savedText } from '../../../shared/text.js';
import { CollectionError } from './error.js';
import { keepLayout } from './json-text.js';
import type { Item } from './types.js';

type File = Item & { collection?: File; info?: { schema?: string }; [other: string]: unknown };

export interface ParsedCollection {
  collection: Item;
  /** The file again, with the changes that have been made to `collection`. */
  toText(): string;
  warnings: string[];
}

export const EXPORT_AS_V2 =
  'px-hmac reads v2 JSON: export the collection from Postman as Collection v2.1, sign that file, and import the result or convert it with "postman collection migrate".';

const notACollection = (why: string): CollectionError =>
  new CollectionError(
    `the file is not a Postman collection: ${why}. In Postman, export the collection as Collection v2.1.`,
  );

const lineAt = (text: string, position: number): number => text.slice(0, position).split('\n').length;

export function parseCollection(bytes: Uint8Array): ParsedCollection {
  const text = savedText(bytes);
  if (text === undefined) throw notACollection('it is not text in UTF-8 or UTF-16');
  const { value, toText, repeatedKeys } = keepLayout(text, parseJson(text));
  // Postman's own API wraps the collection.
  const collection: File = Object(Object(value).collection ?? value);
  checkVersion(collection);
  checkShape(collection);
  if (!collection.info && collection.item?.length && !collection.item.some(({ request, item }) => request ?? item))
    throw notACollection('it has no request and no folder');

  const lines = repeatedKeys.slice(0, 10).map((position) => lineAt(text, position));
  const repeats = `The file has a duplicate JSON key on line ${lines.join(', ')}. The copy keeps only its last value, as Postman does.`;
  return { collection, toText, warnings: lines.length > 0 ? [repeats] : [] };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (/^\$kind: /m.test(text)) throw new CollectionError(`the file is Postman's v3 YAML. ${EXPORT_AS_V2}`);
    if (!text.trimStart().startsWith('{'))
      throw notACollection(text.trim() ? 'it is not a JSON object' : 'it is empty');
    // Take only the position from the parser's message, which quotes the file and so may hold credentials.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1] ?? firstStrayCharacter(text);
    const where = position === undefined ? '' : ` at line ${lineAt(text, Number(position))}`;
    throw new CollectionError(`the collection is not valid JSON${where}. Export it again.`);
  }
}

/** For an error whose message has no position. Finds the first character that is not part of a JSON token. */
function firstStrayCharacter(text: string): number | undefined {
  const withoutEscapes = text.replace(/\\./g, '  ');
  const tokens = withoutEscapes.matchAll(/"[^"\n]*"|[\s{}[\],:]+|-?\d[\d.eE+-]*|true|false|null|(?<stray>.)/g);
  for (const { groups, index } of tokens) if (groups?.stray) return index;
  return undefined;
}

function checkVersion(file: File): void {
  const schema = String(file.info?.schema);
  if (file.$kind || schema.includes('/v3.'))
    throw new CollectionError(`the file is a v3 Postman collection. ${EXPORT_AS_V2}`);
  if (schema.includes('/v1.') || (Array.isArray(file.requests) && Array.isArray(file.order))) {
    throw new CollectionError(
      'the file is a v1 Postman collection, and px-hmac reads v2.0 and v2.1. Convert it with postman-collection-transformer, or export it as Collection v2.1.',
    );
  }
  if (!Array.isArray(file.item)) throw notACollection('it has no list named "item"');
}

function checkShape(item: Item): void {
  const isListOfObjects = (list: unknown): boolean =>
    Array.isArray(list) && list.every((each) => each && typeof each === 'object');
  // Newman also accepts a single event that is not in a list.
  if (!isListOfObjects(item.item ?? []) || !isListOfObjects([item.event ?? []].flat())) {
    throw new CollectionError(
      'the collection has an "item" or an "event" that is not a list of objects. Export it again.',
    );
  }
  item.item?.forEach(checkShape);
}
