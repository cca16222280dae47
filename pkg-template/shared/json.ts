// JSON is edited as text. Parsing and re-serialising it would round a number of more than 15 digits.

/** Drops the whitespace between tokens, but not inside a Hoppscotch <<variable>>, whose name may have spaces. */
export function minifyJson(json: string): string {
  return json.replace(/("[^"\\]*(?:\\.[^"\\]*)*"|<<[^>]*>>)|\s+/g, (_, kept?: string) => kept ?? '');
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export const hasLongNumber = (json: string): boolean => /[:,[]\s*-?[\d.]{16}/.test(json);
