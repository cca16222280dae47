// Collections that `px-hmac postman` has rewritten, and what people do to them afterwards.
// Needs: postman

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { after, describe, test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { startChecker } from '../support/checker.js';
import { toolExample } from '../support/docs.js';
import { SECRET } from '../support/oracle.js';
import { convert } from './convert.js';
import { asSaved } from './forms.js';
import { auth, event, get, post, RUNNERS, raw } from './runners.js';

const checker = await startChecker();
after(checker.close);

const script = (exec) => ({ event: [event('prerequest', exec)] });
const set = (name, value) => `pm.variables.set('${name}', ${JSON.stringify(value)});`;
const addParam = (key) => `pm.request.url.query.add({ key: '${key}', value: 'é' });`;
const apiKey = (value) => auth('apikey', { key: 'key', value, in: 'query' });
const order = post(raw('{{$guid}} {{late}}'));
const form = (mode, value) => post({ mode, [mode]: [{ key: 'a', value }] });
const one = (request, exec) => ({ name: 'request', request, ...(exec && script(exec)) });
const folder = (more, ...item) => ({ name: 'folder', ...more, item });
const summary = ({ sent, failures }) =>
  [
    sent &&
      `${sent.signed ? sent.valid : 'unsigned'} ${sent.target} ${sent.headers['content-type'] ?? ''} ${sent.body}`,
    ...failures,
  ]
    .filter(Boolean)
    .join(' ! ')
    .replace(/[0-9a-f-]{36}/g, 'GUID')
    .replace(' /api/v1', ' ')
    .trim();
const FRESH = 'true /a text/plain GUID fresh';

/** The item, and what must arrive. Before each, the collection's script sets `late` to "stale". */
const CASES = {
  'no script': [one(get('/a?q=b c')), 'true /a?q=b%20c'],
  'a request that is only a URL': [one('{{origin}}/api/v1/a'), 'true /a'],
  'a variable that its script sets': [one(order, set('late', 'fresh')), FRESH],
  'an early return': [one(order, `'use strict';\n${set('late', 'fresh')} return;`), FRESH],
  'a directive with a comment': [
    one(order, `"use sandbox2"; // why\nconst data = 'fresh'; pm.variables.set('late', data);`),
    FRESH,
  ],
  'a timer': [one(order, `setTimeout(() => { ${set('late', 'fresh')} }, 20);`), FRESH],
  'a script that prints the variables': [one(order, `JSON.stringify(pm.variables); ${set('late', 'fresh')}`), FRESH],
  "a token from the folder's callback": [
    folder(script(`pm.sendRequest(pm.variables.get('origin'), () => { ${set('late', 'fresh')} });`), one(order)),
    FRESH,
  ],
  'edits at each level': [
    folder(script(addParam('outer')), folder(script(addParam('inner')), one(get('/a'), addParam('own')))),
    'true /a?outer=%C3%A9&inner=%C3%A9&own=%C3%A9',
  ],
  'a URL that is assigned as text': [
    folder(script("pm.request.url = '{{origin}}/api/v1/b';"), one(get('/a'))),
    'true /b',
  ],
  'a field that a script adds': [
    one(form('urlencoded', '{{$guid}}'), "pm.request.body.urlencoded.add({ key: 'b', value: '2' });"),
    'true /a application/x-www-form-urlencoded a=GUID&b=2',
  ],
  'inherited auth': [folder(apiKey('k'), folder({}, one(get('/a?key=typed&z')))), 'true /a?z&key=k'],
  'inherited auth that needs encoding': [
    folder(apiKey('{{late}}'), one(get('/a'), set('late', 'a b&'))),
    'true /a?key=a%20b%26',
  ],
  'an inherited token': [
    folder(auth('oauth2', { accessToken: 't', addTokenTo: 'queryParams' }), one(get('/a'))),
    'true /a?access_token=t',
  ],
  'the nearest auth': [folder(apiKey('far'), folder(apiKey('near'), one(get('/a')))), 'true /a?key=near'],
  'an inherited key that is a number, which Postman leaves out': [folder(apiKey(123), one(get('/a'))), 'true /a?key'],
  'an inherited token in the header, and a typed one': [
    folder(auth('oauth2', { accessToken: 'PRIVATE' }), one(get('/a?access_token=typed&z'))),
    'true /a?z',
  ],
  'a script that declares setTimeout': [one(order, `var setTimeout = 1; ${set('late', 'fresh')}`), FRESH],
  'a script that clears the local variables': [
    folder(apiKey('k'), folder(script('pm.variables.clear();'), one(get('/a')))),
    'true /a?key=k',
  ],
  'auth of its own': [folder(apiKey('far'), one(get('/a', apiKey('own')))), 'true /a?key=own'],
  'a folder with other auth': [
    folder(apiKey('far'), folder(auth('bearer', { token: 't' }), one(get('/a')))),
    'true /a',
  ],
  'no auth': [folder(apiKey('far'), one(get('/a', { auth: { type: 'noauth' } }))), 'true /a'],
  'signing that is off': [one(get('/a b', { header: [{ key: 'PX-HMAC', value: 'Off' }] })), 'unsigned /a%20b'],
  "a signature of the user's own, with signing off": [
    one(
      get('/a', {
        header: [
          { key: 'px-hmac', value: 'off' },
          { key: 'X-PX-Request-ID', value: 'mine' },
        ],
      }),
      "pm.request.url.query.add({ key: 'all', value: pm.request.headers.map(({ value }) => value).join('-') });",
    ),
    'false /a?all=off-mine',
  ],
  'another API': [one({ url: '{{origin}}/login' }), 'unsigned /login'],
  'a redirect': [one(get('/a?to=/api/v1/b')), 'true /a?to=/api/v1/b'],
};

const rewrite = async (item, more) =>
  (await convert({ info: {}, ...script(set('late', 'stale')), item, ...more })).collection;
const rewritten = await rewrite(Object.values(CASES).map(([item]) => item));
const edited = await rewrite([folder({ ...apiKey('k'), ...script(addParam('f')) }, one(order, set('late', 'fresh')))]);
/** The v3 runner drops auth that goes in the query, and any edit but the last script's. */
const STOPPED_IN_V3 = /^Header name.*the v3 runner (leaves out|discards)/;
const refused = await rewrite([one(get('/a?key={{vault:key}}')), folder(auth('oauth1', {}), one(get('/a')))]);
const stored = [1, 2, 3, 4, 5].map((format) =>
  gunzipSync(readFileSync(new URL(`stored-v${format}.json.gz`, import.meta.url))),
);
const upgraded = await Promise.all(stored.map((file) => convert(file)));

for (const [name, runner] of Object.entries(RUNNERS)) {
  const run = async (collection, options) => (await runner(collection, checker, options)).map(summary);

  describe(`a rewritten collection (${name})`, () => {
    test('each request arrives valid, with all that its scripts did, and the check is silent', async () => {
      const results = await run(rewritten);
      const names = Object.keys(CASES);
      for (const [at, each] of names.entries()) {
        const expected = CASES[each][1];
        const isDropped = /[?&](key|access_token|outer)/.test(expected);
        if (name === 'v3' && isDropped) assert.match(results[at], STOPPED_IN_V3, each);
        else assert.equal(results[at], expected, each);
      }
    });

    test('a refusal stops the request, and no secret is filled into its reason', async () => {
      const results = await run(refused, { variables: { 'vault:key': 'PRIVATE' } });
      assert.match(results[0], /^Header name.*px-hmac did not send this request: vault:key .*pm\.vault\.get/);
      assert.match(results[1], /^Header name.*oauth1 auth/);
      assert.doesNotMatch(results.join(), /PRIVATE/);
    });

    // The rest inherit an API key in the query.
    if (name === 'v3') return;

    test('a request can be renamed, copied, moved or added', async () => {
      const [home] = edited.item;
      const request = { ...home.item[0], name: 'renamed' };
      const added = one(post(raw('{{$guid}}')));
      const item = [request, folder({}, request), { ...home, item: [request, added] }, added];
      assert.deepEqual(await run({ ...edited, item }), [
        FRESH,
        FRESH,
        'true /a?f=%C3%A9&key=k text/plain GUID fresh',
        'true /a?f=%C3%A9&key=k text/plain GUID',
        'true /a text/plain GUID',
      ]);
    });

    test('a request or a folder that is copied to another collection runs there as it was typed', async () => {
      const [{ sent, failures }] = await runner({ item: edited.item }, checker);
      assert.deepEqual([summary({ sent, failures })], ['unsigned /a?f=%C3%A9&key=k text/plain GUID fresh']);
    });

    test('a collection of each stored format is upgraded in place', async () => {
      for (const { collection } of upgraded)
        assert.deepEqual(await run(collection), ['true /menu?key=k', 'true /a?key=k text/plain GUID fresh']);
    });
  });
}

test('the upgrade leaves one signer, and the code of the user', () => {
  const OLD = /px_hmac_signer|pxHmacLast|pxHmacSignsLater|To mend that|px_hmac_tie|signature_for|signAfterScript/;
  for (const [at, { text, collection }] of upgraded.entries()) {
    assert.match(stored[at].toString(), OLD);
    assert.doesNotMatch(text, OLD);
    assert.equal(text.match(/function loadCore/g).length, 1);
    assert.match(collection.event[0].script.exec.slice(0, 15).join('\n'), /'late', 'stale'/);
  }
});

test('requests get no script and no header', async () => {
  const item = asSaved([one(get('/a')), folder(auth('bearer', { token: 't' }), one(order, 'mine();'))]);
  const redirectsOff = (request) => ({ ...request, protocolProfileBehavior: { followRedirects: false } });
  assert.deepEqual((await rewrite(item)).item, [
    redirectsOff(item[0]),
    { ...item[1], item: item[1].item.map(redirectsOff) },
  ]);
});

test('under the v3 rules, a null is refused', async () => {
  const [nothing] = await RUNNERS.v3(await rewrite([one(order, set('late', null))]), checker);
  assert.match(summary(nothing), /^Header name.*late has no value/);
});

test("when Newman rejects the collection's script, the user's other scripts still run", async () => {
  const item = [folder({ ...apiKey('k'), ...script(addParam('f')) }, one(order, set('late', 'fresh')))];
  const { collection, stdout } = await convert({ ...script("const CryptoJS = require('crypto-js');"), item });
  assert.match(stdout, /1 of 1 request will not be signed/);
  const [result] = await RUNNERS.newman(collection, checker);
  assert.match(summary(result), /^unsigned \/a\?f=%C3%A9&key=k text\/plain GUID fresh !.*the signer did not run/);
});

test("the user's own pxHmac and pxSigner are left alone", async () => {
  const own =
    "function pxHmac() { pm.variables.set('late', 'mine'); }\npxHmac();\nconst pxSigner = { afterScript() {} };\npxSigner.afterScript();";
  const original = { info: {}, ...script(own), item: [one(order), one(order, own)] };
  const { collection } = await convert(original);
  assert.deepEqual(
    (await RUNNERS.app(collection, checker)).map(summary),
    Array(2).fill('true /a text/plain GUID mine'),
  );
  assert.deepEqual((await convert(collection, '--remove')).collection, asSaved(original));
});

test('an inherited key that is edited later is never sent with its earlier value', async () => {
  const item = [{ ...edited.item[0], ...apiKey('new') }];
  const [result] = (await RUNNERS.app({ ...edited, item }, checker)).map(summary);
  assert.match(result, /^false \/a\?f=%C3%A9&key=new .* ! px-hmac: .*inherited auth/);
});

test("a new folder's script needs no new signing", async () => {
  const [home] = edited.item;
  const item = [folder(script(addParam('new')), { ...home, item: [one(order)] })];
  const [result] = (await RUNNERS.app({ ...edited, item }, checker)).map(summary);
  assert.equal(result, 'true /a?new=%C3%A9&f=%C3%A9&key=k text/plain GUID stale');
});

test('hmac_debug prints last what is sent, and each iteration starts afresh', async () => {
  const results = await RUNNERS.app(edited, checker, { variables: { hmac_debug: 'true' }, iterationCount: 2 });
  assert.equal(results.length, 2);
  for (const { logs, sent } of results)
    assert.equal(logs.at(-1), `px-hmac signed: ${sent.ts}/a?f=%C3%A9&key=***${sent.body}`);
});

test("the manual's recipes: a script's own request, and the vault", async () => {
  const own = toolExample('// In a Postman script');
  const vault = toolExample('// In the collection');
  const collection = await rewrite([one(get('/a?t={{token}}'), own)], script(vault));
  const values = [{ key: 'vault:hmac_secret', value: SECRET }];
  const vaultSecrets = { prefix: 'vault:', values, _allowScriptAccess: async () => true };
  const server = await startChecker({ answer: (_, response) => response.end('{"token":"t 1"}') });
  const variables = { hmac_secret: '', base: `${server.origin}/api/v1`, api_key: 'k', email: 'a+b@c.test' };
  const [{ all, failures }] = await RUNNERS.app(collection, server, { variables, vaultSecrets });
  server.close();
  assert.deepEqual(
    [failures, ...all.map(({ valid, target, body }) => `${valid} ${target} ${body}`)],
    [[], 'true /api/v1/login?key=k {"email":"a+b@c.test"}', 'true /api/v1/a?t=t%201 '],
  );
});

test("the manual's vault line keeps the secret if the vault is closed or lacks the key", async () => {
  const collection = await rewrite([one(get('/a'))], script(toolExample('// In the collection')));
  for (const isOpen of [false, true]) {
    const vaultSecrets = { prefix: 'vault:', values: [], _allowScriptAccess: async () => isOpen };
    assert.deepEqual((await RUNNERS.app(collection, checker, { vaultSecrets })).map(summary), ['true /a']);
  }
});

test("the manual's vault line compiles in Newman, which has no vault", async () => {
  const { collection, stderr } = await convert({
    ...script(toolExample('// In the collection')),
    item: [one(get('/a'))],
  });
  assert.deepEqual([stderr, (await RUNNERS.newman(collection, checker)).map(summary)], ['', ['true /a']]);
});

test('a token that Postman refreshes is never sent with its expired value', async () => {
  const settings = { id: '1', accessToken: 'expired', addTokenTo: 'queryParams' };
  const collection = await rewrite([one(get('/a', auth('oauth2', settings)))]);
  const refresh = { key: 'refreshOAuth2Token', value: (_, done) => done(null, 'fresh'), type: 'function' };
  const handler = createRequire(import.meta.url)('postman-runtime/lib/authorizer/oauth2.js');
  const { pre } = handler;
  // The app passes its refresh function in a way that a collection file cannot.
  handler.pre = (given, done) =>
    pre({ get: (key) => (key === refresh.key ? refresh.value : given.get(key)), set: given.set }, done);
  const [result] = await RUNNERS.app(collection, checker).finally(() => Object.assign(handler, { pre }));
  assert.match(summary(result), /^false \/a\?access_token=fresh .*token was refreshed.*px-hmac proxy/);
});

test('requests that a script runs side by side each get the auth of their own folder', async () => {
  const runBoth = "await Promise.all(['one', 'two'].map((id) => pm.execution.runRequest(id)));";
  const wait = 'await new Promise((done) => setTimeout(done, 20));';
  const collection = await rewrite([
    folder(apiKey('caller'), one(get('/caller'), runBoth)),
    ...['one', 'two'].map((id) => folder({ ...apiKey(`${id} key`), ...script(wait) }, { id, ...one(get(`/${id}`)) })),
  ]);
  const [caller, ...others] = collection.item;
  const requestResolver = (id, _, done) =>
    done(null, { ...collection, item: others.filter(({ item }) => item[0].id === id) });
  const results = await RUNNERS.app({ ...collection, item: [caller] }, checker, { script: { requestResolver } });
  assert.deepEqual(results.flatMap(({ all }) => all.map(({ valid, target }) => `${valid} ${target}`)).sort(), [
    'true /api/v1/caller?key=caller',
    'true /api/v1/one?key=one%20key',
    'true /api/v1/two?key=two%20key',
  ]);
});
