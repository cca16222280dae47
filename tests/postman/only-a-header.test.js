// The rule: the server gets exactly what Postman sends without px-hmac, plus one header. If px-hmac cannot sign that,
// the request is stopped or refused, and the user is told why.
// Needs: chromium, postman, puppeteer

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { seededTest } from '../support/random.js';
import { inBrowser } from './browser-build.js';
import { bytesOf, collectionOf, FORMS, stateOf } from './forms.js';
import { auth, get, post, RUNNERS, raw } from './runners.js';

const checker = await startChecker();
const browser = await inBrowser();
after(() => Promise.all([checker.close(), browser.close()]));

const variables = { id: '{{$guid}}', qty: '1', METHOD: 'POST', type: 'Content-Type' };
const form = (mode, ...pairs) => ({ mode, [mode]: pairs.map(([key, value]) => ({ key, value })) });
const multipart = form('formdata', ['qty', '{{qty}}'], ['id', '{{$guid}}']);
const apiKey = (value) => auth('apikey', { key: 'key', value, in: 'query' });

const BODIES = [
  undefined,
  raw('{"a":"{{$guid}}","b":"{{$guid}}","id":"{{id}}","again":"{{id}}"}', 'json'),
  raw('{"qty":{{qty}}} // {{$guid}}\n', 'json'),
  raw('é {{nobody}} {{item}}', 'text'),
  form('urlencoded', ['a b', "it's (*) {{item}}!"], ['7', '{{id}}'], ['a b', null], ['n', 1]),
  { mode: 'graphql', graphql: { query: '{ a(id: "{{$guid}}") }', variables: '{"qty":{{qty}}}' } },
  multipart,
  form('formdata', ['é', 'a\r\nb'], ['', null], ['n', { a: '{{qty}}' }]),
];
const HEADERS = [
  [],
  [{ key: 'Idempotency-Key', value: '{{$guid}}' }],
  [{ key: 'Content-Type', value: 'multipart/form-data' }],
  [{ key: '{{type}}', value: 'application/json' }],
  [{ key: 'X-PX-Request-ID', value: 'disabled', disabled: true }],
];
const PATHS = [
  '/a',
  '/{{id}}/b?x={{$guid}}&y={{$guid}}',
  "/a b/../c|d?q=joe's {{item}}#top",
  '/a?access_token=typed&z',
];

/** Reads everything that a script can see, so that an edit of ours would show in what is sent. */
const SEES = `pm.request.headers.upsert({ key: 'x-sees', value: encodeURIComponent(JSON.stringify([
  pm.variables.toJSON().values.map(({ key }) => key), pm.request.toJSON(), Object.keys(request.headers),
]).replace(/"(id|_postman_\\w+)":"[^"]*"/g, '')).slice(0, 3000) });`;
const SCRIPTS = [
  '',
  '',
  SEES,
  "pm.variables.set('qty', 2);",
  "pm.environment.set('id', 'order-7');",
  "pm.environment.set('id', '{{$guid}}');",
  "setTimeout(() => pm.variables.set('qty', 3), 1);",
  'pm.variables.clear();',
  "pm.request.method = 'POST';",
  "pm.request.url.query.add({ key: 'n', value: 'é {{$guid}}' });",
  "pm.request.body?.formdata?.add({ key: 'tip', value: '5' });",
  "if (pm.request.body?.raw) pm.request.body.raw = pm.request.body.raw.replace('{{$guid}}', 'order-8');",
  "pm.request.headers.upsert({ key: 'Content-Type', value: 'text/x' });",
  "pm.variables.set('qty', 4); throw new Error('mine');",
];

const generate = (pick) => ({
  request: get(pick(PATHS), {
    method: pick(['POST', 'POST', 'PUT', 'GET', '{{METHOD}}']),
    header: pick(HEADERS),
    body: pick(BODIES),
    ...pick([{}, {}, apiKey('{{item}}'), auth('oauth2', { accessToken: 't' })]),
  }),
  behavior: { disableBodyPruning: pick([true, false]) },
  collection: pick(SCRIPTS.slice(0, -1)),
  folder: pick(SCRIPTS),
  script: pick(SCRIPTS),
});

/** The only reasons for which a generated request may be stopped. */
const MAY_STOP = {
  v3: /the v3 runner (discards|leaves out)/,
  'the browser build': /a browser picks a multipart form's boundary/,
};

async function compare(run, sign, cases) {
  const plain = await run(collectionOf(cases), checker, { variables });
  const signed = await run(await sign(collectionOf(cases)), checker, { variables });
  return signed.map((result, at) => ({
    ...result,
    state: stateOf(result),
    told: result.failures.filter((failure) => failure.includes('px-hmac')).join(),
    got: result.sent && bytesOf(result.sent),
    want: plain[at].sent && bytesOf(plain[at].sent),
  }));
}

for (const [runner, run] of Object.entries({ ...RUNNERS, 'the browser build': browser.run })) {
  for (const [name, sign] of Object.entries(FORMS)) {
    seededTest(`${runner}, ${name}: the bytes that arrive are those of the unsigned collection`, async (pick) => {
      const cases = Array.from({ length: 40 }, () => generate(pick));
      const results = await compare(run, sign, cases);
      const faults = results.flatMap(({ state, told, got, want }, at) => {
        const holds = state === 'valid' ? got === want && !told : state === 'stopped' && MAY_STOP[runner]?.test(told);
        return holds ? [] : { case: JSON.stringify(cases[at]), state, told, got, want };
      });
      assert.deepEqual(faults, []);
      assert.ok(results.filter(({ state }) => state === 'valid').length >= 5);
    });
  }
}

const twoTypes = ['text/a', 'text/b'].map((value) => ({ key: 'Content-Type', value }));
const withPathVariable = {
  host: ['{{origin}}'],
  path: ['api', 'v1', ':id', ':id.json'],
  variable: [{ key: 'id', value: '{{$guid}}' }],
};
const noContentType = { disabledSystemHeaders: { 'content-type': true } };

/** The case, what becomes of it, and what the user is told. */
const BY_HAND = [
  [{ request: { url: withPathVariable } }, 'valid'],
  [{ request: post(multipart, 'multipart/form-data; boundary={{$guid}}'), behavior: noContentType }, 'valid'],
  [{ request: post(multipart, 'multipart/form-data; boundary={{$guid}}') }, 'valid'],
  [{ request: post(multipart, undefined, { header: twoTypes }), script: SEES }, 'valid'],
  [{ request: get('/a', { body: { mode: 'file', file: { src: 'none' } } }) }, 'valid'],
  [{ request: get('/a', apiKey('k')), folder: 'delete pm.request.auth;', script: '1;' }, 'valid'],
  [{ request: post(raw('a')), script: "pm.request.body.update('');" }, 'valid'],
  [{ request: post(raw('a')), script: 'pm.request.body.disabled = true;' }, 'valid'],
  [{ request: post(raw('{{qty}}')), folder: 'if (', script: "pm.variables.set('qty', 5);" }, 'valid'],
  [{ request: get('/a?q=b'), behavior: { disableUrlEncoding: true } }, 'valid'],
  [{ request: get("/a?q=joe's"), behavior: { disableUrlEncoding: true } }, 'wrong', /URL encoding is off/],
  [{ request: post(multipart), behavior: noContentType }, 'wrong', /Content-Type header is turned off/],
  [
    { request: post(raw('a'), undefined, { method: 'COPY' }), behavior: { disableBodyPruning: true } },
    'wrong',
    /leaves out the body of this COPY/,
  ],
  [{ request: post(raw('a')), folder: 'delete pm.request.body;', script: '1;' }, 'stopped', /deleted or disabled/],
  [{ request: get('/a', apiKey('{{id}}')) }, 'stopped', /auth that goes in the query has a dynamic variable/],
  [{ request: post(form('formdata', ['a"b', '1'])) }, 'stopped', /has a quote/],
];

for (const runner of ['newman', 'app']) {
  for (const [name, sign] of Object.entries(FORMS)) {
    test(`${runner}, ${name}: what cannot be predicted is stopped or refused, and is never changed`, async () => {
      const results = await compare(
        RUNNERS[runner],
        sign,
        BY_HAND.map(([each]) => each),
      );
      for (const [at, [each, expected, says = /^$/]] of BY_HAND.entries()) {
        const { state, told, got, want } = results[at];
        assert.equal(state, expected, JSON.stringify(each) + told);
        assert.match(told, says);
        if (state !== 'stopped') assert.equal(got, want);
      }
    });
  }
}

test('a later script can remove the cause of a refusal, and sees no trace of it', async () => {
  const cases = [
    {
      request: post(raw('{{$guid}}')),
      collection: "pm.variables.set('hmac_secret', '');",
      script: `pm.variables.unset('hmac_secret'); ${SEES}`,
    },
    { request: { url: '{{later}}/a' }, script: "pm.variables.set('later', '{{origin}}/api/v1');" },
  ];
  const [secret, base] = await compare(RUNNERS.app, FORMS.copy, cases);
  for (const { state, told, got, want } of [secret, base]) assert.deepEqual([state, told, got], ['valid', '', want]);
  assert.match(base.logs.at(-1), /signs this request after all/);
});

test('a script that unsets the secret is named as the cause', async () => {
  const script = "pm.environment.unset('hmac_secret');";
  const [{ state, told }] = await compare(RUNNERS.app, FORMS.copy, [
    { request: get('/a'), folder: script, script: '1;' },
  ]);
  assert.equal(state, 'stopped');
  assert.match(told, /a script unset hmac_secret/);
});

test("an error of ours ends no run, and stops no script of the user's", async () => {
  const breaks = [
    "const loop = {}; loop.self = loop; pm.variables.set('loop', { toJSON() { return 1; } }); pm.request.loop = loop;",
    "pm.variables.set('px_hmac_record', 'not JSON'); pm.request.headers.all = () => null.a;",
    'pm.environment.mutations.count = () => null.a;',
  ];
  const script = "console.log('mine ran');";
  const cases = [...breaks.map((folder) => ({ request: get('/a'), folder, script })), { request: get('/a'), script }];
  const results = await RUNNERS.app(await FORMS.copy(collectionOf(cases)), checker);
  assert.deepEqual(
    results.map(({ logs }) => logs.includes('mine ran')),
    [true, true, true, true],
  );
  assert.equal(stateOf(results.at(-1)), 'valid');
  for (const result of results) assert.ok(stateOf(result) === 'valid' || /px-hmac/.test(result.failures));
});
