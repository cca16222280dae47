import { randomUUID } from 'node:crypto';
import { UsageError } from '../command.js';
import type { Item } from './types.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** The collection in a file, and a way to write the file again with its changes. */
export function parseCollection(text: string): { collection: Item; toText(): string } {
  try {
    JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the file.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const where = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new UsageError(`the collection is not valid JSON${where}. Export it again.`);
  }

  // A number that JavaScript would round, such as a long ID, is carried as a marked string.
  const mark = randomUUID();
  const keepsItsForm = (token: string): boolean => token.startsWith('"') || String(Number(token)) === token;
  const file = JSON.parse(
    text.replace(STRING_OR_NUMBER, (token) => (keepsItsForm(token) ? token : `"${mark}${token}"`)),
  );
  const toText = (): string => `${JSON.stringify(file, null, '\t').replace(new RegExp(`"${mark}(.*?)"`, 'g'), '$1')}\n`;

  // Postman's own API wraps it.
  const collection = file?.collection ?? file;
  if (!Array.isArray(collection?.item) || /\/v[13]\./.test(collection.info?.schema ?? '')) {
    throw new UsageError('the file is not a Postman collection of v2.0 or v2.1. Export it as Collection v2.1.');
  }
  checkShape(collection);
  return { collection, toText };
}

function checkShape(item: Item): void {
  const isListOfObjects = (list: unknown): boolean =>
    Array.isArray(list) && list.every((each) => each && typeof each === 'object');
  if (!isListOfObjects(item.item ?? []) || !isListOfObjects(item.event ?? [])) {
    throw new UsageError('the collection has an "item" or an "event" that is not a list of objects. Export it again.');
  }
  item.item?.forEach(checkShape);
}
