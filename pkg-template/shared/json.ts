// JSON is changed as text. Parsing it and writing it again would round a number of more than 15 digits.

/** Drops the whitespace between values. A <<variable>> of Hoppscotch may have spaces in its name. */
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
