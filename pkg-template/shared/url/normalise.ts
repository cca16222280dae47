// Normalises a URL before it is signed. Each form builds on the previous one. The origin is left unchanged.

import {
  encodePath,
  encodeQuery,
  encodeStrictly,
  splitUrl,
  type UrlParts,
  wellFormed,
  withoutDotSegments,
} from './encoding.js';

/** A parser drops tabs and line ends anywhere, and spaces and control characters at either end. */
export function trimUrl(url: string): string {
  return wellFormed(url)
    .replace(/[\t\r\n]/g, '')
    .replace(/^[^!-\uffff]+|[^!-\uffff]+$/g, '');
}

/** What every parser of the URL standard does. It is also what the URL class of Node 20 and 22 gives. */
export function parsedForm(url: string): UrlParts {
  const [origin, path, query] = splitUrl(trimUrl(url));
  return [origin, encodePath(withoutDotSegments(path)), query === '?' ? '' : encodeQuery(query)];
}

/** As the URL standard has it today, so that no version of Node changes it. */
export function standardForm(url: string): UrlParts {
  const [origin, path, query] = parsedForm(url);
  return [origin, path.replace(/\^/g, '%5E'), query];
}

/** A form that no HTTP client we tested changes. It decodes to the same segments and parameters. */
export function stableForm(url: string): UrlParts {
  const [origin, path, query] = standardForm(url);
  return [origin, normaliseEscapes(path), normaliseEscapes(query)];
}

function normaliseEscapes(text: string): string {
  return (
    text
      // node-fetch, OkHttp and Chromium each encode some of these.
      .replace(/['\\^`{|}]/g, encodeStrictly)
      // A bare percent sign must not form a new escape with a digit that the next step decodes.
      .replace(/%(?=[\da-f]?%(?:3\d|[46][1-6]))/gi, encodeStrictly)
      // WebKitGTK writes each escape in RFC 3986's normal form.
      .replace(/%[\da-f]{2}/gi, (escaped) => {
        const char = String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
        return /[\w.~-]/.test(char) ? char : escaped.toUpperCase();
      })
  );
}

/** For a native app. iOS encodes a bracket or a bare percent sign, and from iOS 17 then encodes each escape again. */
export function strictForm(url: string): UrlParts {
  const [origin, path, query] = stableForm(url);
  const encode = (text: string): string => text.replace(/[[\]]|%(?![\dA-F]{2})/g, encodeStrictly);
  return [origin, encode(path), encode(query)];
}

/** A name or a value, as a browser's URLSearchParams writes it. */
export function encodeFormValue(text: string): string {
  return encodeStrictly(text).replace(/%20/g, '+').replace(/%2A/g, '*').replace(/~/g, '%7E');
}
