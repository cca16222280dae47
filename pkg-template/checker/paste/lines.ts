// Takes off what a mail program, a terminal or a logger has put in front of each line. Here a character is a byte.

/** Where a request starts. */
export interface Start {
  at: number;
  /** What stands before it in its line. */
  linePrefix: string;
}

export interface Line {
  /** With its line end. */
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

/** Gives a line without its prefix, or undefined if it has none. */
export type Margin = (line: string) => string | undefined;

const NO_MARGIN: Margin = (line) => line;

/**
 * The most of `linePrefix`, which stands before a request, that the next line has too. A logger's times and numbers may differ.
 * @param fits Whether the rest of the next line may follow a prefix.
 */
export function marginOf(linePrefix: string, next: string, fits: (rest: string) => boolean = () => true): Margin {
  const pieces = piecesOf(linePrefix);
  const theirs = piecesOf(next.slice(0, 2 * linePrefix.length + 20));
  let shared = 0;
  while (shared < pieces.length && kindOf(pieces[shared]) === kindOf(theirs[shared])) shared++;
  while (shared > 0 && !fits(next.slice(theirs.slice(0, shared).join('').length))) shared--;
  if (shared === 0) return NO_MARGIN;

  // Mail programs and editors trim the spaces off an empty line.
  const patterns = pieces.slice(0, shared).map((piece) => (piece === ' ' ? '(?: |(?=\\r?\\n|$))' : kindOf(piece)));
  const prefix = new RegExp(`^${patterns.join('')}`);
  return (line) => {
    const length = prefix.exec(line)?.[0].length;
    return length === undefined ? undefined : line.slice(length);
  };
}

const piecesOf = (text: string): string[] => text.match(/[a-z\d]+|./gis) ?? [];

/** As a pattern. */
function kindOf(piece = ''): string {
  return /\d/.test(piece) ? '[a-zA-Z\\d]{1,40}\\b' : piece.replace(/[^a-z]/gi, '\\$&');
}

/** All lines up to `to`, less the prefix where they have it. */
export function withoutMargin(text: string, from: number, to: number, margin: Margin): string {
  if (margin === NO_MARGIN) return text.slice(from, to);
  return Array.from(linesOf(text, from, to), (line) => margin(line.text) ?? line.text).join('');
}

/** Where the object or the list at the text's start is closed, if it is. */
export function jsonEnd(text: string): number | undefined {
  if (!/^[ \t]*[[{]/.test(text)) return undefined;
  let [depth, isQuoted] = [0, false];
  for (const { 0: mark, index } of text.matchAll(/\\.|["[\]{}]/g)) {
    if (mark === '"') isQuoted = !isQuoted;
    else if (isQuoted || mark.length > 1) continue;
    else if (mark === '{' || mark === '[') depth++;
    else if (--depth === 0) return index + 1;
  }
  return undefined;
}

/** Whether a double quote is still open at the end of this text. */
export const isInString = (text: string): boolean => text.replace(/\\.|[^"]/g, '').length % 2 === 1;
