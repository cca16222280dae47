// The post-response check beside the pasted script. signer.test.js holds that it is silent on all that is signed rightly.
// Needs: postman

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { readPackageFile } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { auth, event, get, post, RUNNERS, raw } from './runners.js';

const [SIGNER, CHECK] = ['postman', 'postman-check'].map((name) => readPackageFile(`tools/${name}.js`));
const checker = await startChecker();
after(checker.close);

const variables = { late: 'PRIVATE', host: 'http://orders.example.test' };
const setLate = "pm.variables.set('late', pm.variables.get('late') + '+');";
const randomForm = post({ mode: 'urlencoded', urlencoded: [{ key: 'PRIVATE', value: '{{$guid}}' }] });
const inherited = auth('apikey', { key: 'key', value: 'PRIVATE', in: 'query' });
const withParts = {
  url: {
    host: ['{{origin}}'],
    path: ['api', 'v1', ':id'],
    variable: [{ key: 'id', value: '7 7' }],
    query: [
      { key: 'q', value: 'a b' },
      { key: 'test', value: '1', disabled: true },
    ],
  },
};

/** The request, its script, its folder's settings, and the cause that the check names. */
const FAULTS = [
  [get('/a'), '', inherited, /inherited auth/],
  [get('/a?q={{late}}'), setLate, {}, /variable "late" changed after it was signed/],
  [post(raw('{{$guid}} {{late}}')), setLate, {}, /variable "late" changed/],
  [get('/a'), "pm.request.url.query.add({ key: 'q', value: 'PRIVATE' });", {}, /later script changed the URL/],
  [post(raw('a')), "pm.request.body.raw = 'PRIVATE';", {}, /later script changed the body/],
  [randomForm, "pm.request.body.urlencoded.add({ key: 'b', value: '' });", {}, /later script changed the body/],
  [get('/a'), "pm.request.headers.remove('X-PX-Request-ID');", {}, /header was lost/],
  [get('/a'), "pm.request.headers.add({ key: 'X-PX-Request-ID', value: '1' });", {}, /added another/],
  [
    { url: '{{host}}/a' },
    "pm.variables.set('host', '{{origin}}/api/v1');",
    {},
    /unsigned, because the variable "host"/,
  ],
  [get('/a'), "pm.variables.set('hmac_secret', 'PRIVATE');", {}, /variable "hmac_secret" changed/],
  [withParts, "pm.request.url.variables.upsert({ key: 'id', value: '99' });", {}, /later script changed the URL/],
  [withParts, 'pm.request.url.query.each((param) => { param.disabled = false; });', {}, /later script changed the URL/],
  [post(raw('a')), "pm.request.method = 'GET';", {}, /body was not sent/],
  [post(raw('a')), 'pm.request.body.disabled = true;', {}, /body was not sent/],
  [{ url: '{{origin}}/{{prefix}}/a' }, "pm.variables.set('prefix', 'api/v1');", {}, /unsigned, because a later script/],
  [get('/a', { header: [{ key: 'px-hmac', value: 'off' }] }), "pm.request.headers.remove('px-hmac');", {}, /unsigned/],
];

/** Of each fault, in order. None has lost a change and kept a valid signature. */
const ARRIVALS = [
  'wrong /a?key=PRIVATE',
  'wrong /a?q=PRIVATE+',
  'wrong /a GUID PRIVATE++',
  'wrong /a?q=PRIVATE',
  'wrong /a PRIVATE',
  'wrong /a PRIVATE=GUID&b=',
  'unsigned /a',
  'wrong /a',
  'unsigned /a',
  'valid /a',
  'wrong /99?q=a%20b',
  'wrong /7%207?q=a%20b&test=1',
  'wrong /a',
  'wrong /a',
  'unsigned /a',
  'unsigned /a',
];

function arrival({ sent: { valid, signed, target, body } }) {
  const state = valid ? 'valid' : signed ? 'wrong' : 'unsigned';
  return `${state} ${target.replace('/api/v1', '')} ${body}`.replace(/[0-9a-f-]{36}/, 'GUID').trim();
}

const collectionOf = (rows, signer = SIGNER, check = CHECK) => ({
  event: [event('prerequest', signer), event('test', check)],
  item: rows.map(([request, exec, settings]) => ({
    ...settings,
    item: [{ request, event: exec ? [event('prerequest', exec)] : [] }],
  })),
});

for (const name of ['newman', 'app']) {
  test(`${name}: it names the cause and the remedy, and nothing private`, async () => {
    const results = await RUNNERS[name](collectionOf(FAULTS), checker, { variables });
    assert.deepEqual(results.map(arrival), ARRIVALS);
    FAULTS.forEach(([, , , cause], at) => {
      const { failures, logs } = results[at];
      assert.equal(failures.length, 1, `${cause}`);
      assert.match(failures[0], cause);
      assert.match(failures[0], /Run "px-hmac postman"/);
      assert.doesNotMatch([...failures, ...logs].join(), new RegExp(`PRIVATE|${SECRET}`));
    });
  });
}

test('under the v3 rules, it reports the signature that a script of the request drops', async () => {
  const results = await RUNNERS.v3(collectionOf([[get('/a'), '1;'], [get('/a b')]]), checker);
  assert.match(results[0].failures.join(), /header was lost/);
  assert.deepEqual([results.map(arrival), results[1].failures], [['unsigned /a', 'valid /a%20b'], []]);
});

test('it reports a later script that makes a validly signed body useless', async () => {
  const form = post({ mode: 'formdata', formdata: [{ key: 'a', value: '1' }] });
  const rows = [
    [get('/a', { body: raw('a') }), "pm.request.method = 'POST';"],
    [form, "pm.request.headers.upsert({ key: 'Content-Type', value: 'multipart/form-data' });"],
    [post(raw('a')), "pm.request.method = 'PUT';"],
    [get('/a', { body: { ...raw('a'), disabled: true } }), "pm.request.method = 'POST';"],
  ];
  const [lost, unreadable, harmless, neverSent] = await RUNNERS.app(collectionOf(rows), checker);
  assert.match(lost.failures.join(), /body was not sent/);
  assert.match(unreadable.failures.join(), /cannot find its boundary/);
  assert.deepEqual([arrival(harmless), harmless.failures], ['valid /a a', []]);
  assert.deepEqual([arrival(neverSent), neverSent.failures], ['valid /a', []]);
});

test('a later script edits the enabled parameter, and not a disabled one of the same name', async () => {
  const query = [
    { key: 'store', value: 'old', disabled: true },
    { key: 'store', value: '1' },
    { key: 'q', value: 'a b' },
  ];
  const edit = "pm.request.url.query.upsert({ key: 'store', value: '2' });";
  const [result] = await RUNNERS.app(collectionOf([[{ url: { ...withParts.url, query } }, edit]]), checker);
  assert.equal(arrival(result), 'wrong /7%207?store=2&q=a%20b');
  assert.match(result.failures.join(), /later script changed the URL/);
});

test('it reports a signer that did not run', async () => {
  const [{ failures, sent }] = await RUNNERS.app(collectionOf([[get('/a')]], ''), checker);
  assert.equal(arrival({ sent }), 'unsigned /a');
  assert.match(failures.join(), /went out unsigned, because the pre-request script did not run/);
});

test('it is silent on what is unsigned on purpose, and on changes that do not matter', async () => {
  const rows = [
    [get('/{{late}}', { header: [{ key: 'px-hmac', value: 'off' }] }), setLate],
    [{ url: '{{origin}}/login?q={{late}}' }, setLate],
    [{ url: `${checker.origin.replace('127.0.0.1', 'localhost')}/api/v1/{{late}}` }, setLate],
    [get('/a', { header: [{ key: 'X-Other', value: '{{late}}' }] }), setLate, auth('bearer', { token: '{{late}}' })],
    [get('/a', auth('apikey', { key: 'key', value: '{{late}}' })), setLate],
  ];
  const results = await RUNNERS.app(collectionOf(rows), checker, {
    variables: { ...variables, hmac_hosts: 'a.test, 127.0.0.1' },
  });
  assert.deepEqual(
    results.flatMap((result) => [arrival(result), ...result.failures]),
    ['unsigned /PRIVATE+', 'unsigned /login?q=PRIVATE++', 'unsigned /PRIVATE+++', 'valid /a', 'valid /a'],
  );
});

test('it is silent when post-response code above it changes a variable', async () => {
  const collection = collectionOf([[get('/{{late}}')]], SIGNER, `${setLate}\n${CHECK}`);
  const [{ sent, failures }] = await RUNNERS.app(collection, checker, { variables });
  assert.deepEqual([arrival({ sent }), failures], ['valid /PRIVATE', []]);
});

test('it is short, and holds no core', () => {
  assert.ok(CHECK.split('\n').length < 200 && !CHECK.includes('loadCore'));
});

test('it reports a later script that clears the local variables', async () => {
  const [result] = await RUNNERS.app(collectionOf([[get('/a'), 'pm.variables.clear();']]), checker);
  assert.equal(arrival(result), 'wrong /a');
  assert.match(result.failures.join(), /a later script cleared the local variable/);
});
