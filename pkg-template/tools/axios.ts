// What axios, which Bruno and Hoppscotch send with, does to a request.

import { encodePath, encodeQuery, splitUrl } from './encoding.js';

/** As the URL standard has it, in a form that parsing again leaves unchanged. */
export function settleUrl(url: string): [origin: string, path: string, query: string] {
  const [origin, typedPath, query] = splitUrl(url.replace(/[\t\r\n]/g, '').replace(/[^!-\uffff]+$/, ''));
  const segments: string[] = [];
  const typed = typedPath.split('/').slice(1);
  typed.forEach((segment, index) => {
    const dots = segment.replace(/%2e/gi, '.');
    if (dots === '..') segments.pop();
    if (dots !== '.' && dots !== '..') segments.push(segment);
    else if (index === typed.length - 1) segments.push('');
  });
  // Only some versions of Node encode a caret.
  const path = encodePath(`/${segments.join('/')}`).replace(/\^/g, '%5E');
  return [origin, path, query === '?' ? '' : encodeQuery(query)];
}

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
