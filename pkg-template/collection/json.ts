import { CollectionError } from './error.js';
import type { Item } from './types.js';

/** A folder takes two levels. Much deeper, reading and writing would overflow the stack. */
const DEEPEST = 1000;

export const EXPORT_AS_V2 =
  'px-hmac reads v2 JSON: export the collection from Postman as Collection v2.1, sign that file, and import the result or convert it with "postman collection migrate".';

/** The collection in a file, and a way to write the file again with its changes. */
export function parseCollection(text: string): { collection: Item; toText(): string } {
  try {
    JSON.parse(text);
  } catch (error) {
    if (/^\$kind: /m.test(text)) throw new CollectionError(`the file is Postman's v3 YAML. ${EXPORT_AS_V2}`);
    // The parser's own message quotes the file.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const where = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new CollectionError(`the collection is not valid JSON${where}. Export it again.`);
  }

  // A number that JavaScript would round, such as a long ID, is carried as a marked string.
  const mark = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const file = JSON.parse(mapNumbers(text, (token) => (String(Number(token)) === token ? token : `"${mark}${token}"`)));
  const toText = (): string => `${JSON.stringify(file, null, '\t').replace(new RegExp(`"${mark}(.*?)"`, 'g'), '$1')}\n`;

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

/** Changes each number in valid JSON, and refuses deep nesting. A pattern for whole strings would overflow on long ones. */
function mapNumbers(json: string, change: (token: string) => string): string {
  let isInString = false;
  let depth = 0;
  return json.replace(/\\.|["[\]{}]|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    else if (isInString) return token;
    else if (token === ']' || token === '}') depth--;
    else if (token !== '[' && token !== '{') return change(token);
    else if (++depth > DEEPEST) {
      throw new CollectionError(
        `the collection is nested more than ${DEEPEST} levels deep, or about ${DEEPEST / 2} folders.`,
      );
    }
    return token;
  });
}

function checkShape(item: Item): void {
  const isListOfObjects = (list: unknown): boolean =>
    Array.isArray(list) && list.every((each) => each && typeof each === 'object');
  // Newman takes one event that is not in a list.
  if (item.event && !Array.isArray(item.event)) item.event = [item.event];
  if (!isListOfObjects(item.item ?? []) || !isListOfObjects(item.event ?? [])) {
    throw new CollectionError(
      'the collection has an "item" or an "event" that is not a list of objects. Export it again.',
    );
  }
  item.item?.forEach(checkShape);
}
