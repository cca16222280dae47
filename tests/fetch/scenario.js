// Runs unchanged in Node and in browsers. Each call's outcome goes back to the test, which asks the servers what came.

import axios from 'axios';
import ky from 'ky';
import { PATHS } from './paths.js';

const post = (body, more) => ({ method: 'POST', body, ...more });
const bytes = Uint8Array.of(9, 0, 255, 13, 10, 9);

function form({ withFile = true } = {}) {
  const data = new FormData();
  data.append('name', 'Ana\nNúñez');
  if (withFile) data.append('file', new Blob([bytes]), 'a.bin');
  return data;
}

function stream(...pieces) {
  return new ReadableStream({
    pull: (controller) => (pieces.length > 0 ? controller.enqueue(pieces.shift()) : controller.close()),
  });
}

/** Name: the arguments, and the body and Content-Type that must arrive. */
export const BODIES = {
  none: [() => ['/a'], '', undefined],
  text: [() => ['/a', post(' é🌮\ud83c\r\n')], ' é🌮\ufffd\r\n', /^text\/plain/],
  json: [
    () => ['/a', post(' {"a": 1} ', { headers: [['Content-Type', 'application/json']] })],
    ' {"a": 1} ',
    /^application\/json$/,
  ],
  params: [
    () => ['/a', post(new URLSearchParams({ q: 'a b&é' }))],
    'q=a+b%26%C3%A9',
    /^application\/x-www-form-urlencoded/,
  ],
  form: [() => ['/a', post(form())], /name="file"; filename="a.bin"/, /^multipart\/form-data; boundary=/],
  blob: [() => ['/a', post(new Blob([bytes], { type: 'image/png' }))], bytes, /^image\/png$/],
  buffer: [() => ['/a', post(bytes.buffer)], bytes, undefined],
  view: [() => ['/a', post(new DataView(bytes.buffer, 1, 4))], bytes.subarray(1, 5), undefined],
  stream: [() => ['/a', post(stream(bytes.slice(0, 2), bytes.slice(2)), { duplex: 'half' })], bytes, undefined],
  large: [() => ['/a', post('é'.repeat(500_000))], 'é'.repeat(500_000), /^text\/plain/],
  url: [(base) => [new URL(`${base}/a`), { method: 'DELETE' }], '', undefined],
  request: [(base) => [new Request(`${base}/a`)], '', undefined],
  'request with a form': [
    (base) => [new Request(`${base}/a`, post(form({ withFile: false })))],
    /Núñez/,
    /^multipart\/form-data; boundary=/,
  ],
  'request with another body': [
    (base) => [new Request(`${base}/a`, post('old')), { body: 'new' }],
    'new',
    /^text\/plain/,
  ],
  'stale header': [() => ['/a', { headers: { 'x-px-request-id': 'stale' } }], '', undefined],
};

/** The first 256 characters, sixteen to a URL: as they are, and as escapes in lower case. */
export const EACH_MARK = Array.from({ length: 16 }, (_, row) => {
  const escapes = Array.from('0123456789abcdef', (digit) => `%${row.toString(16)}${digit}`).join('');
  return [escapes, unescape(escapes).replace(/[?#]/, '')].map((text) => `/a${text}b?q=a${text}b`);
}).flat();

const outcome = (promise) =>
  promise.then(
    (response) => response.status,
    (error) => (error.code?.length ? error.code : error.name),
  );

export async function runScenario({ createSignedFetch, urlAsSent }, secret, origin, otherOrigin) {
  const base = `${origin}/api/v1`;
  const signedFetch = createSignedFetch({ secret, baseUrl: base });
  const results = { bodies: [], paths: [] };
  for (const [args] of Object.values(BODIES)) results.bodies.push(await outcome(signedFetch(...args(base))));
  for (const [path] of PATHS) results.paths.push(await outcome(signedFetch(path)));

  results.marks = [];
  for (const path of EACH_MARK) results.marks.push(await outcome(signedFetch(path)));
  results.accentedHost = await Promise.resolve('https://bücher.test/api/v1')
    .then(urlAsSent)
    .catch(({ code }) => code);

  results.garbage = await Promise.all(
    [
      ...[{}, new Map(), Promise.resolve('{}')].map((body) => ['/never', post(body)]),
      [new Request(`${base}/never`, post({}))],
    ].map((args) => outcome(signedFetch(...args))),
  );
  const pieces = (async function* () {
    yield bytes;
  })();
  results.iterable = await outcome(signedFetch('/a', post(pieces, { duplex: 'half' })));

  const api = axios.create({ baseURL: base, adapter: 'fetch', env: { fetch: signedFetch, Request: null } });
  results.axios = [
    await outcome(api.post('/a', { id: 'é' }, { params: { q: "joe's [x] y" } })),
    await outcome(api.post('/a', form())),
  ];
  const client = ky.create({ prefixUrl: base, fetch: signedFetch });
  results.ky = [
    await outcome(client.post('a', { json: { id: 'é' }, searchParams: { q: 'x y' } })),
    await outcome(client.post('a', { body: form({ withFile: false }) })),
  ];
  results.fileInRequest = [
    await outcome(signedFetch(new Request(`${base}/a`, post(form())))),
    await outcome(client.post('a', { body: form() })),
    await outcome(axios.post(`${base}/a`, form(), { adapter: 'fetch', env: { fetch: signedFetch } })),
  ];

  const other = `${otherOrigin}/api/v1/a`;
  results.foreign = await Promise.all(
    [other, other.replace('http:', ''), ` ${other}`, new Request(other), `/a?to=${other}`].map((input) =>
      outcome(signedFetch(input)),
    ),
  );
  results.redirect = await outcome(signedFetch('/a?to=/api/v1/b'));

  const controller = new AbortController();
  const endless = outcome(
    signedFetch('/never', post(new ReadableStream(), { duplex: 'half', signal: controller.signal })),
  );
  controller.abort();
  results.aborted = [
    await endless,
    await outcome(signedFetch(new Request(`${base}/never`, { signal: controller.signal }))),
  ];
  return results;
}
