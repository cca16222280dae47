// Splits and percent-encodes URLs as the URL standard does. Many runtimes have no URL class, or a broken one.

export type UrlParts = [origin: string, path: string, query: string];

/** Replaces each lone surrogate with U+FFFD, as HTTP clients do. */
export function wellFormed(text: string): string {
  // No regex for surrogates: k6 and Babel's translation of the u flag each get that wrong.
  const isSurrogate = (char: string): boolean => char.length === 1 && char.charCodeAt(0) >> 11 === 0x1b;
  return text.replace(/[^ -~]+/g, (run) => Array.from(run, (char) => (isSurrogate(char) ? '\ufffd' : char)).join(''));
}

/** Leaves only letters, digits and -._~ as they are. */
export function encodeStrictly(text: string): string {
  const hex = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(wellFormed(text)).replace(/[!'()*]/g, hex);
}

/** Splits a URL without normalising it. Drops the fragment. The query keeps its question mark. */
export function splitAsTyped(url: string): UrlParts {
  const parts = /^\s*((?:[a-z][\w+.-]*:[/\\]{2,})?[^/\\?#]*)([^?#]*)([^#]*)/i.exec(url) ?? [];
  const [, origin = '', path = '', query = ''] = parts;
  return [origin, path, query];
}

/** As in the URL standard, a backslash in the path counts as a slash. */
export function splitUrl(url: string): UrlParts {
  const [origin, path, query] = splitAsTyped(url);
  return [origin, path.replace(/\\/g, '/'), query];
}

export function encodePath(path: string): string {
  return path.replace(/(?:[^!-~]|["<>`{}])+/g, encodeStrictly);
}

export function encodeQuery(query: string): string {
  return query.replace(/(?:[^!-~]|["<>'])+/g, encodeStrictly);
}

export function withoutDotSegments(path: string): string {
  const segments: string[] = [];
  const typed = path.split('/').slice(1);
  typed.forEach((segment, index) => {
    const dots = segment.replace(/%2e/gi, '.');
    if (dots === '..') segments.pop();
    if (dots !== '.' && dots !== '..') segments.push(segment);
    else if (index === typed.length - 1) segments.push('');
  });
  return `/${segments.join('/')}`;
}
