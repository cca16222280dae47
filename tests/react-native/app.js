// Runs on Hermes. It prints each call's outcome, and what the call handed to the network.

import './native.js';
import axios from 'axios';
import * as px from 'px-hmac';
import { PATHS } from './paths.js';
import readme from './readme.js';

const SECRET = 'made-up-secret';
const baseUrl = 'http://127.0.0.1:8787/api/v1';
const api = px.createSignedFetch({ secret: SECRET, baseUrl });
const wrapped = px.createSignedFetch({ secret: SECRET, baseUrl, fetch: (url, init) => fetch(url, init) });
const client = axios.create({ baseURL: baseUrl, adapter: 'fetch', env: { fetch: api } });
const post = (body, headers) => api('/a', { method: 'POST', body, headers });
const request = (body) => api(new Request(`${baseUrl}/a`, { method: 'POST', body }));

function form(value) {
  const data = new FormData();
  data.append('note', value);
  return data;
}

function closedBlob() {
  const blob = new Blob(['a']);
  global.nativeModuleProxy.BlobModule.release(blob.data.blobId);
  return blob;
}

const CALLS = {
  readme,
  ...Object.fromEntries(PATHS.map(([path], index) => [`path ${index}`, () => api(path)])),
  'a URL': () => api(new URL(`${baseUrl}/a?q=fish tacos`)),
  text: () => post(' é🌮\ud83c\r\n'),
  'large text': () => post('é'.repeat(20_000)),
  'text under another charset': () => post('é', { 'Content-Type': 'text/plain; charset=ISO-8859-1' }),
  bytes: () => post(new DataView(Uint8Array.of(9, 0, 255, 9).buffer, 1, 2)),
  params: () => post(new URLSearchParams({ q: "a b&é'~", n: 2 })),
  blob: () => post(new Blob(['é'], { type: 'text/csv' })),
  form: () => post(form('é')),
  'form whose type has no boundary': () => post(form('é'), { 'Content-Type': 'multipart/form-data' }),
  compressed: () => post(Uint8Array.of(0x1f, 0x8b, 8), { 'Content-Encoding': 'gzip', 'Content-Type': 'text/csv' }),
  axios: () => client.post('/a', { id: 'é' }, { params: { q: "O'Brien" } }),
  request: () => api(new Request(`${baseUrl}/a b`)),
  'request with text': () => request('é'),
  'request with a form': () => request(form('é')),
  'no-store': () => api('/a?_=1', { cache: 'no-store' }),
  'no-cache, through a wrapper': () => wrapped('/a', { cache: 'no-cache' }),

  'form with a file': () => post(form({ uri: 'file:///a.png', name: 'a.png' })),
  file: () => post({ uri: 'file:///a.png' }),
  'left for the host to compress': () => post('text', { 'Content-Encoding': 'gzip' }),
  'closed blob': () => post(closedBlob()),
  stream: () => post({ getReader() {} }),
  object: () => post({ a: 1 }),
  'request with an object': () => request({ a: 1 }),
  'another host': () => api('http://127.0.0.1:8787@b.test/api/v1/a'),
  'an unclear host': () => api('http://0x7f.1:8787/api/v1/a'),
  password: () => api('http://u:p@127.0.0.1:8787/api/v1/a'),
  'no /api/v1': () => api('/../../a'),
  aborted() {
    const controller = new AbortController();
    controller.abort();
    return api('/a', { signal: controller.signal });
  },

  redirect: () => api('/a?moved=http://b.test/api/v1/a'),
  'redirect, manual': () => wrapped(`/a?moved=${baseUrl}/b`, { redirect: 'manual' }),
};

async function main() {
  const calls = {};
  for (const [name, call] of Object.entries(CALLS)) {
    const outcome = await call().then(
      ({ status }) => status,
      (error) => `${error instanceof px.PxHmacError ? error.code : error.name}: ${error.message}`,
    );
    calls[name] = { outcome, sent: global.sent.splice(0) };
  }
  const header = px.createSigner(SECRET, '/api/v1/a', 1e12).update('é').finish();
  return {
    calls,
    hasWebAssembly: typeof WebAssembly !== 'undefined',
    asSent: PATHS.map(([path]) => px.urlAsSent(`${baseUrl}/${path}`)),
    verified: px.verifyRequest(SECRET, '/api/v1/a', 'é', header, { now: 1e12 }),
    causes: px.diagnose(SECRET, '/api/v1/a?q', 'é', header, { now: 1e12 }).causes.map(({ code }) => code),
  };
}

main().then(
  (results) => print(JSON.stringify(results)),
  (error) => print(error.stack),
);
