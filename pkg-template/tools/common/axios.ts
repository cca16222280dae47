// How axios, the HTTP client of Bruno and Hoppscotch, changes a body.

import { isJson } from '../../shared/json.js';

/**
 * Under a JSON Content-Type, valid JSON is trimmed, and other text is sent as a JSON string.
 * If the text still has variables, `filled` is what it will be once they are filled in.
 */
export function textAsAxiosSendsIt(text: string, contentType: string, filled = text): string {
  if (!contentType.includes('application/json')) return text;
  return isJson(filled) ? text.trim() : JSON.stringify(text);
}
