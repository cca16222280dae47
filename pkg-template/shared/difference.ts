// Finds where two texts differ, for the page and the command line to show.

/** The index of the first character that differs, if any does. */
export function firstDifference(one: string, other: string): number | undefined {
  if (one === other) return undefined;
  let at = 0;
  while (one[at] === other[at]) at++;
  return /[\ud800-\udbff]/.test(one.charAt(at - 1)) ? at - 1 : at;
}

/** The word, number or character at which each text first differs from the other. It is empty where a text ends. */
export function differingTokens(one: string, other: string): [string, string] | undefined {
  const at = firstDifference(one, other);
  if (at === undefined) return undefined;
  // If the difference is just after a word, such as a space, show that character too.
  const isSameToken = tokenAt(one, at) === tokenAt(other, at);
  const shownIn = (text: string): string => tokenAt(text, at) + (isSameToken ? characterAt(text, at) : '');
  return [shownIn(one), shownIn(other)];
}

const characterAt = (text: string, at: number): string => [...text.slice(at, at + 2)][0] ?? '';

function tokenAt(text: string, at: number): string {
  const before = /[\p{L}\p{N}.%_+-]{0,20}$/u.exec(text.slice(Math.max(0, at - 20), at))?.[0] ?? '';
  const after = /^[\p{L}\p{N}.%_+-]{0,20}/u.exec(text.slice(at, at + 40))?.[0] ?? '';
  return before + after || characterAt(text, at);
}
