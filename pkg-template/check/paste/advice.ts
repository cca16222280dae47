// What to paste instead, for a text that holds no request that can be read.

const FROM_BROWSER = "In a browser's Network panel, right-click the request and choose Copy as cURL (bash).";
const AS_SENT = 'Paste the request as it was sent: its request line, its headers, an empty line and its body.';

/** The first that fits counts. */
const ADVICE: [RegExp, string][] = [
  [/^\s*$/, 'This is empty. Paste a curl command, a raw HTTP request or a HAR file.'],
  [
    /"_postman_id"|getpostman\.com\/json/,
    "This is a Postman collection, which does not show what was sent. Send the request, and copy it from Postman's Console.",
  ],
  [
    /\bInvoke-(WebRequest|RestMethod)\b/i,
    `This is a PowerShell command, which is not read. ${FROM_BROWSER} From a script, send it to px-hmac mock instead.`,
  ],
  [
    /^Request (URL|Method)\b|^:(path|method)\b|\bfetch\("[^"]*", \{\s*"/m,
    `This is from a browser's tools, in a form that is not read. ${FROM_BROWSER}`,
  ],
  [
    /\bRequest Headers\b/,
    "This is a part of an entry in Postman's Console. Choose Show raw log there, and copy all of it.",
  ],
  [
    /\b(fetch|axios|requests\.\w+|HttpClient|RestClient|curl_setopt|Request\.Builder)\b ?[.(]/,
    'This is code, which does not show what was sent. Have it call px-hmac mock, which names the mistake, or log the raw request.',
  ],
  [
    /\b(GET|POST|PUT|PATCH|DELETE) (\/|https?:)/,
    `This names a request, but no header follows on the next line. ${AS_SENT}`,
  ],
  [/HTTP\/[\d.]+ \d{3}|\b401\b/, `This shows an answer, but not the request. ${AS_SENT}`],
  [/px-request-id|^\s*MT[\w+/=]{60}/i, `This has a header, but no request line or curl command. ${AS_SENT}`],
  [/^\s*(https?:\/)?\/\S*\s*$/, `This is a URL alone. ${AS_SENT}`],
];

export function adviceFor(text: string): string {
  const start = text.slice(0, 20_000).trim();
  const found = ADVICE.find(([pattern]) => pattern.test(start));
  return (
    found?.[1] ??
    `This is not a curl command, a raw HTTP request, a copy of Postman's Console or a HAR file. ${AS_SENT}`
  );
}
