// A request in each form that people paste, and what surrounds it or happens to it on the way.

import { headerOver, SECRET, TS } from '../support/oracle.js';

export const ORIGIN = 'https://h.test';
export const ANSWER = `HTTP/1.1 401 Unauthorized\nDate: ${new Date(TS).toUTCString()}\nContent-Type: application/json\n\n{"error":"no"}`;

/** What the client signs, for each cause. Undefined where the request gives no room for that mistake. */
export const MISTAKES = {
  valid: ({ path, body }) => [SECRET, path, body],
  body_omitted: ({ path, body }) => (body ? [SECRET, path, ''] : undefined),
  query_omitted: ({ path, body }) => [SECRET, path.replace(/\?.*/, ''), body],
  prefix_signed: ({ path, body }) => [SECRET, `/api/v1${path}`, body],
  secret_whitespace: ({ path, body }) => [`${SECRET}\n`, path, body],
  body_whitespace: ({ path, body }) =>
    body.startsWith('{\n') ? [SECRET, path, JSON.stringify(JSON.parse(body))] : undefined,
  unknown: ({ path, body }) => ['another secret', path, body],
};

export function requestOf({ body = '', path = '/orders?key=k', method = body ? 'POST' : 'GET', cause = 'valid' } = {}) {
  const signed = MISTAKES[cause]({ path, body });
  return signed && { method, path, body, url: `${ORIGIN}/api/v1${path}`, header: headerOver(...signed, TS) };
}

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
const forCmd = (text) =>
  `^"${text
    .replace(/["\\]/g, '\\$&')
    .replace(/[^\w\s:/=?.,'-]/g, '^$&')
    .replaceAll('\n', '^\n\n')}^"`;
const wordsOf = ({ method, url, header, body }, quote) => [
  `curl -X ${method} ${quote(url)}`,
  `-H ${quote(`X-PX-Request-ID: ${header}`)}`,
  ...(body ? [`--data-raw ${quote(body)}`] : []),
];
const headersOf = ({ header, body }, hasLength = true) => [
  ['Host', 'h.test'],
  ['X-PX-Request-ID', header],
  ...(body ? [['Content-Type', 'application/json']] : []),
  ...(body && hasLength ? [['Content-Length', `${Buffer.byteLength(body)}`]] : []),
];
const headOf = (request, hasLength) =>
  [
    `${request.method} /api/v1${request.path} HTTP/1.1`,
    ...headersOf(request, hasLength).map((pair) => pair.join(': ')),
  ].join('\n');

export const prefixed = (prefix, text) => text.replace(/^/gm, prefix);

export const FORMS = {
  curl: (request) => wordsOf(request, quoted).join(' \\\n  '),
  'curl on one line': (request) => wordsOf(request, quoted).join(' '),
  "a browser's curl for cmd": (request) =>
    /[^\0-~]/.test(request.body) ? undefined : wordsOf(request, forCmd).join(' ^\n  '),
  'curl -v': (request) =>
    `${FORMS.curl(request)} -v\n* Connected\n${prefixed('> ', `${headOf(request)}\n`)}\n} [5 bytes data]\n${prefixed('< ', ANSWER)}`,
  raw: (request) => `${headOf(request)}\n\n${request.body}`,
  'raw with no length': (request) => `${headOf(request, false)}\n\n${request.body}`,
  "Postman's raw log": (request) =>
    `${request.method} ${request.url}\n401\n87 ms\nWarning: a certificate\n${FORMS.raw(request)}\n \n${ANSWER}`,
  "Postman's Console": (request) =>
    `${request.method} ${request.url}: ${JSON.stringify({ Network: { addresses: {} }, 'Request Headers': Object.fromEntries(headersOf(request)), 'Request Body': request.body || undefined }, null, 2)}`,
  "Python's debug log": (request) => {
    const escapeByte = (byte) =>
      ({ 10: '\\n', 13: '\\r', 39: "\\'", 92: '\\\\' })[byte] ??
      (byte > 126 ? `\\x${byte.toString(16)}` : String.fromCharCode(byte));
    const pieces = [`${headOf(request)}\n\n`.replaceAll('\n', '\r\n'), request.body].filter(Boolean);
    return pieces.map((piece) => `send: b'${Array.from(Buffer.from(piece), escapeByte).join('')}'`).join('\n');
  },
  "Apache's wire log": (request) => {
    const escapeByte = (byte) =>
      ({ 10: '[\\n]', 13: '[\\r]' })[byte] ?? (byte > 126 ? `[0x${byte.toString(16)}]` : String.fromCharCode(byte));
    const pieces = (`${headOf(request)}\n\n`.replaceAll('\n', '\r\n') + request.body).split(/(?<=\n)/);
    return pieces
      .map((piece) => `wire - http-outgoing-0 >> "${Array.from(Buffer.from(piece), escapeByte).join('')}"`)
      .join('\n');
  },
  HAR: ({ method, url, body, ...rest }) => {
    const headers = headersOf({ body, ...rest }).map(([name, value]) => ({ name, value }));
    return JSON.stringify(
      { log: { entries: [{ request: { method, url, headers, postData: { text: body } } }] } },
      null,
      1,
    );
  },
};

/** None of these changes what the text says was sent. They are applied in this order. */
export const SURROUNDINGS = {
  prompt: [
    (text) => text.replace(/^curl/, '(venv) dev@laptop:~/shop$ curl'),
    (text) => text.replace(/^curl/, '% curl'),
    (text) => `Request: ${text}`,
  ],
  after: [
    (text) => `${text}\n\n${ANSWER}`,
    (text) => `${text}\n\nResponse:\n${ANSWER}`,
    (text) => `${text}\n\n###`,
    (text) => `${text}\n`,
  ],
  fence: [(text) => `\`\`\`\n${text}\n\`\`\``, (text) => `~~~sh\n${text}\n~~~`],
  margin: [
    (text) => prefixed('    ', text),
    (text) => prefixed('\t', text),
    (text) => prefixed('> ', text).replace(/> $/gm, '>'),
    (text) => prefixed('> > ', text),
    (text) => text.replace(/^/gm, (_, at) => `2026-03-01 12:30:00.${100 + (at % 900)} DEBUG [http-${at % 12}] wire: `),
  ],
  prose: [
    (text) => `Hi, this gets a 401 and I don't know why:\n\n${text}\n\nAny idea? It's urgent.\n\n-- \nThe web team`,
    (text) => `I tried curl -v, but it didn't help. We POST /api/v1/orders like so.\n${text}\n\nThanks for any help`,
  ],
  system: [(text) => text.replaceAll('\n', '\r\n')],
};

/** Each may lose what was sent, so that no verdict is an honest answer. */
export const DAMAGE = {
  'curled quotes': (text) => text.replace(/"([^"\n]*)"/g, '“$1”'),
  'curled apostrophes': (text) => text.replace(/(?<=\w)'(?=\w)/g, '’'),
  'special spaces': (text) => text.replace(/^ {2}(?=")/gm, '\u00a0\u00a0'),
  'padded lines': (text) => text.replace(/,$/gm, ',  '),
  'a hidden key': (text) => text.replaceAll('key=k', 'key=***'),
  'a hidden signature': (text) => text.replace(/MTU4[\w+/=]+/g, 'REDACTED'),
  'a cut body': (text) => text.replace(/"n": ?1\s*\}/, '...'),
};
