// Reads and writes a collection's JSON, keeping its indentation, its line ends and the digits of its long numbers.
//
// lossless-json would do this too, but it needs 30 times the file's size in memory.

import { CollectionError } from './error.js';

/** Much deeper nesting would overflow the stack. Each folder takes two levels. */
const MAX_DEPTH = 1000;
/** JSON.parse would round a long number, so the number is carried in a string that starts with this. */
const NUMBER_PREFIX = '\\u0000px-hmac number ';
/** Such a string is escaped once more if it was copied into a script, as an auth's setting is. */
const MARKED_NUMBER = /\\?"\\{1,2}u0000px-hmac number ([\d.eE+-]+)\\?"/g;

export interface JsonText {
  /** Writes the value again, as it is now. */
  toText(): string;
  value: unknown;
  /** The position of each key that occurred earlier in the same object. Only its last value is kept. */
  repeatedKeys: number[];
}

/** `text` must be valid JSON, and `parsed` its value. */
export function keepLayout(text: string, parsed: unknown): JsonText {
  const { marked, repeatedKeys } = scan(text);
  const value = marked === text ? parsed : JSON.parse(marked);
  const [, lineEnd = '\n', indent = ''] = /^\s*[{[](\r?\n)([ \t]*)/.exec(text) ?? [];
  const toText = (): string =>
    JSON.stringify(value, null, indent).replace(MARKED_NUMBER, '$1').replaceAll('\n', lineEnd) +
    text.slice(text.trimEnd().length);
  return { value, toText, repeatedKeys };
}

function scan(text: string): { marked: string; repeatedKeys: number[] } {
  const tokens = /["{}[\]:]|-?\d[\d.eE+-]*/g;
  const keysByLevel: Set<string>[] = [];
  const repeatedKeys: number[] = [];
  let [marked, copiedTo, lastString] = ['', 0, ''];
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 0: token, index } = match;
    if (token === '"') {
      tokens.lastIndex = endOfString(text, index);
      lastString = text.slice(index, tokens.lastIndex);
    } else if (token === ':') {
      if (keysByLevel.at(-1)?.has(lastString)) repeatedKeys.push(index);
      keysByLevel.at(-1)?.add(lastString);
    } else if ('{}[]'.includes(token)) enterOrLeave(keysByLevel, token);
    else if (String(Number(token)) !== token) {
      marked += `${text.slice(copiedTo, index)}"${NUMBER_PREFIX}${token}"`;
      copiedTo = tokens.lastIndex;
    }
  }
  return { marked: marked + text.slice(copiedTo), repeatedKeys };
}

function enterOrLeave(keysByLevel: Set<string>[], bracket: string): void {
  if ('{['.includes(bracket)) keysByLevel.push(new Set());
  else keysByLevel.pop();
  if (keysByLevel.length > MAX_DEPTH)
    throw new CollectionError(`the collection is nested more than ${MAX_DEPTH} levels deep.`);
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}
