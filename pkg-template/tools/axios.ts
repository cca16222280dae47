// What axios, which Bruno and Hoppscotch send with, does to a body.

/** Under a JSON Content-Type, valid JSON is trimmed, and other text is sent as a JSON string. */
export function settleText(text: string, contentType: string): string {
  if (!contentType.includes('application/json')) return text;
  try {
    JSON.parse(text);
    return text.trim();
  } catch {
    return JSON.stringify(text);
  }
}
