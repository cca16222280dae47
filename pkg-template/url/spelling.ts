// How a URL is written before it is signed.

import { encodePath, encodeQuery, encodeStrictly, splitUrl, type UrlParts } from './encoding.js';

/** As the URL standard has it, in a form that parsing again leaves unchanged. The origin stays as it was typed. */
export function standardSpelling(url: string): UrlParts {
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

/** A spelling that no sender that we know changes. It decodes to the same segments and parameters. */
export function stableSpelling(url: string): UrlParts {
  const [origin, path, query] = standardSpelling(url);
  return [origin, respell(path), respell(query)];
}

function respell(text: string): string {
  // node-fetch and OkHttp encode these marks. A bare percent sign must not join what is decoded after it.
  const encoded = text.replace(/['\\^`{|}]|%(?=[\da-f]?%)/gi, encodeStrictly);
  // WebKitGTK writes each escape in RFC 3986's normal form.
  return encoded.replace(/%[\da-f]{2}/gi, (escaped) => {
    const mark = String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    return /[\w.~-]/.test(mark) ? mark : escaped.toUpperCase();
  });
}
