// Strips the prefix that a mail program, a terminal or a logger added to each line.
// Strings hold one byte per character.

/** Where a request starts. */
export interface Start {
  at: number;
  /** The text before the request on the same line, such as a prompt or a log timestamp. */
  linePrefix: string;
}

export interface Line {
  /** Includes the line end. */
  text: string;
  end: number;
}

export function* linesOf(text: string, from: number, to = text.length): Generator<Line, undefined> {
  for (let start = from; start < to; ) {
    const end = Math.min(text.indexOf('\n', start) + 1 || to, to);
    yield { text: text.slice(start, end), end };
    start = end;
  }
}

/** Returns the line without its prefix, or undefined if the line lacks the prefix. */
export type StripPrefix = (line: string) => string | undefined;

const STRIP_NOTHING: StripPrefix = (line) => line;

/**
 * Builds a function that strips the longest start of `linePrefix` that the next line shares.
 * Tokens with digits match each other, because a logger's timestamps and counters change from line to line.
 * @param fits Whether the next line is acceptable once a candidate prefix is stripped.
 */
export function prefixStripperFor(
  linePrefix: string,
  next: string,
  fits: (rest: string) => boolean = () => true,
): StripPrefix {
  const tokens = tokensOf(linePrefix);
  const nextTokens = tokensOf(next.slice(0, 2 * linePrefix.length + 20));
  let shared = 0;
  while (shared < tokens.length && patternFor(tokens[shared]) === patternFor(nextTokens[shared])) shared++;
  while (shared > 0 && !fits(next.slice(nextTokens.slice(0, shared).join('').length))) shared--;
  if (shared === 0) return STRIP_NOTHING;

  // Mail programs and editors trim the spaces off an empty line.
  const patterns = tokens.slice(0, shared).map((token) => (token === ' ' ? '(?: |(?=\\r?\\n|$))' : patternFor(token)));
  const prefix = new RegExp(`^${patterns.join('')}`);
  return (line) => {
    const length = prefix.exec(line)?.[0].length;
    return length === undefined ? undefined : line.slice(length);
  };
}

const tokensOf = (text: string): string[] => text.match(/[a-z\d]+|./gis) ?? [];

/** The regex source for a token. A token with a digit matches any alphanumeric token. */
function patternFor(token = ''): string {
  return /\d/.test(token) ? '[a-zA-Z\\d]{1,40}\\b' : token.replace(/[^a-z]/gi, '\\$&');
}

/** The text from `from` to `to`, with the prefix stripped from each line that has it. */
export function withoutPrefixes(text: string, from: number, to: number, stripPrefix: StripPrefix): string {
  if (stripPrefix === STRIP_NOTHING) return text.slice(from, to);
  return Array.from(linesOf(text, from, to), (line) => stripPrefix(line.text) ?? line.text).join('');
}

/** The text between the empty lines around `index`, up to `reach` bytes in each direction. */
export function paragraphAround(text: string, index: number, reach: number): string {
  const emptyLine = /\n\s*\n/;
  const before = text.slice(Math.max(0, index - reach), index).split(emptyLine);
  const after = text.slice(index, index + reach).split(emptyLine);
  return `${before.at(-1)}${after[0]}`;
}

/** The offset just past the JSON object or array that starts the text. Undefined if it is never closed. */
export function jsonEnd(text: string): number | undefined {
  if (!/^[ \t]*[[{]/.test(text)) return undefined;
  let [depth, isQuoted] = [0, false];
  for (const { 0: token, index } of text.matchAll(/\\.|["[\]{}]/g)) {
    if (token === '"') isQuoted = !isQuoted;
    else if (isQuoted || token.length > 1) continue;
    else if (token === '{' || token === '[') depth++;
    else if (--depth === 0) return index + 1;
  }
  return undefined;
}

/** Whether a double quote is still open at the end of this text. */
export const isInString = (text: string): boolean => text.replace(/\\.|[^"]/g, '').length % 2 === 1;
