// Explains why no request could be parsed from a paste, and what to paste instead.

import type { PasteError } from './call.js';

const FROM_BROWSER = "In a browser's Network panel, right-click the request and choose Copy as cURL (bash).";

/** Formats that we recognise but do not parse. The first match wins. */
const FORMATS: [RegExp, string][] = [
  [
    /"_postman_id"|getpostman\.com\/json/,
    "This is a Postman collection, which does not show what was sent. Send the request, and copy it from Postman's Console.",
  ],
  [/\bInvoke-(WebRequest|RestMethod)\b/i, `This is a PowerShell command, which px-hmac does not read. ${FROM_BROWSER}`],
  [
    /^Request (URL|Method)\b|^:(path|method)\b|\bfetch\("[^"]*", \{\s*"/m,
    `This is from a browser's developer tools, in a format that px-hmac does not read. ${FROM_BROWSER}`,
  ],
  [
    /\bRequest Headers\b/,
    "This is part of an entry in Postman's Console. Choose Show raw log there, and copy all of it.",
  ],
  [
    /\b(fetch|axios|requests\.\w+|(?<!\.)HttpClient|RestClient|curl_setopt|Request\.Builder)\b ?[.(]/,
    'This is code, which does not show what was sent. Point it at px-hmac mock, which names the mistake, or log the raw request.',
  ],
];

/** For a text with no URL and no signature. */
const OTHER_TEXTS: [RegExp, string][] = [
  [/^$/, 'This is empty. Paste a curl command, a raw HTTP request or a HAR file.'],
  [/HTTP\/[\d.]+ \d{3}|\b401\b/, 'This shows a response, but not the request.'],
  [/^\{/, 'This JSON is not a HAR file: it has no log.entries.'],
  [/^/, "This is not a curl command, a raw HTTP request, a wire log, a copy of Postman's Console or a HAR file."],
];

const NAMES = { url: 'URL', header: 'signature', body: 'body' };

export function whyUnread(text: string, found: PasteError['found']): string {
  const start = text.slice(0, 20_000).trim();
  const firstMatch = (list: [RegExp, string][]): string | undefined =>
    list.find(([pattern]) => pattern.test(start))?.[1];
  const known = firstMatch(FORMATS) ?? (found.url || found.header ? undefined : firstMatch(OTHER_TEXTS));
  if (known) return known;

  const parts = Object.entries(NAMES).map(([key, name]) => ({ name, isFound: Boolean(Reflect.get(found, key)) }));
  const shown = parts.filter(({ isFound }) => isFound).map(({ name }) => `a ${name}`);
  const missing = parts.filter(({ isFound }) => !isFound).map(({ name }) => `no ${name}`);
  const list = new Intl.ListFormat('en-GB');
  return missing.length > 0
    ? `This shows ${list.format(shown)}, but ${list.format(missing)} that px-hmac can read.`
    : `This shows ${list.format(shown)}, but in a format that does not prove which bytes were sent.`;
}
