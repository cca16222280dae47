// Parses a collection file. For any other kind of file, the error says which kind it is.

import { savedText } from '../../../shared/text.js';
import { CollectionError } from './error.js';
import { rememberLayout } from './json-text.js';
import type { Item } from './types.js';

type File = Item & { collection?: File; info?: { schema?: string }; [other: string]: unknown };

export interface ParsedCollection {
  collection: Item;
  original: string;
  /** The file again, with the changes that have been made to `collection`. */
  toText(): string;
  warnings: string[];
}

export const EXPORT_AS_V2 =
  'px-hmac reads v2 JSON: export the collection from Postman as Collection v2.1, sign that file, and import the result or convert it with "postman collection migrate".';
const EXPORT = 'In Postman, export the collection as Collection v2.1.';

/** Files that are recognised by their first bytes. */
const BINARY_FILES: [RegExp, string][] = [
  [/^%PDF-/, 'a PDF'],
  [/^PK/, 'a ZIP archive'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'an image'],
];

/** Files that are recognised by their top-level fields. */
const JSON_FILES: [(file: File) => unknown, string][] = [
  [(file) => file._postman_variable_scope === 'globals', "Postman's global variables"],
  [(file) => Array.isArray(Object(file.environment ?? file).values), 'a Postman environment'],
  [(file) => file.collections, 'a dump of all Postman data'],
  [(file) => file.openapi ?? file.swagger, 'an OpenAPI description'],
  [(file) => Object(file.log).entries, 'a HAR file'],
  [(file) => Array.isArray(file.results), 'the results of a collection run'],
  [(file) => file.v && file.requests, 'a Hoppscotch collection'],
  [(file) => (file.client ?? file.clientName) === 'Thunder Client', 'a Thunder Client collection'],
];

const notACollection = (kind: string): CollectionError =>
  new CollectionError(`the file is ${kind}, not a Postman collection. ${EXPORT}`);

const lineAt = (text: string, position: number): number => text.slice(0, position).split('\n').length;

export function parseCollection(bytes: Uint8Array): ParsedCollection {
  const original = decode(bytes);
  const file = parseJson(original);
  const { toText, repeatedNames } = rememberLayout(original, file);
  // Postman's own API wraps the collection.
  const collection: File = Object(file?.collection ?? file);
  checkKind(collection, Object(file));
  checkShape(collection);

  const lines = repeatedNames.slice(0, 10).map((position) => lineAt(original, position));
  const repeats = `The file has a duplicate JSON key on line ${lines.join(', ')}. The copy keeps only its last value, as Postman does.`;
  return { collection, original, toText, warnings: lines.length > 0 ? [repeats] : [] };
}

function decode(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const kind = BINARY_FILES.find(([pattern]) => pattern.test(start))?.[1];
  if (kind) throw notACollection(kind);
  const text = savedText(bytes);
  if (text === undefined) throw new CollectionError('the collection is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  if (!text.trim()) throw new CollectionError(`the file is empty. ${EXPORT}`);
  return text;
}

function parseJson(text: string): File | null {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (/^\$kind: /m.test(text)) throw new CollectionError(`the file is Postman's v3 YAML. ${EXPORT_AS_V2}`);
    if (/^(openapi|swagger): /m.test(text)) throw notACollection('an OpenAPI description');
    if (text.trimStart().startsWith('<')) throw notACollection('HTML or XML');
    if (/^[\w "]{1,100},.*\r?\n.*,/.test(text)) throw notACollection('CSV data');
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

function checkKind(file: File, wrapper: File): void {
  const otherKind = JSON_FILES.find(([fits]) => fits(wrapper))?.[1];
  if (otherKind && !Array.isArray(file.item)) throw notACollection(otherKind);
  const schema = String(file.info?.schema);
  if (file.$kind || schema.includes('/v3.'))
    throw new CollectionError(`the file is a v3 Postman collection. ${EXPORT_AS_V2}`);
  if (schema.includes('/v1.') || (!file.item && Array.isArray(file.requests))) {
    throw new CollectionError(
      'the file is a v1 Postman collection, and px-hmac reads v2.0 and v2.1. Convert it with postman-collection-transformer, or export it as Collection v2.1.',
    );
  }
  if (!Array.isArray(file.item)) throw notACollection('some other JSON');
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
