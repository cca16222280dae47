// What `px-hmac postman` says about a collection before it is imported.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { convert } from '../postman/convert.js';
import { PAYTRONIX_LIKE } from '../postman/paytronix-like.js';

const URL_ = 'https://h.localhost/api/v1/orders';
const script = (source, listen = 'prerequest') => ({ event: [{ listen, script: { exec: source.split('\n') } }] });
const item = (name, request, more) => ({ name, request: { method: 'POST', url: URL_, ...request }, ...more });
const warningsOf = async (collection) => (await convert(collection)).stderr.split('\n').filter(Boolean);
const FILE = { mode: 'formdata', formdata: [{ key: 'f', type: 'file', src: 'a.png' }] };
const TEXT = { mode: 'raw', raw: 'PRIVATE' };

test('it counts each kind of request, and names those that will be refused or unsigned', async () => {
  const { stdout, stderr } = await convert({
    variable: [{ key: 'key', value: '{{vault:key}}' }],
    item: [
      item('certain'),
      item('pruned anyway', { method: 'GET', body: FILE }),
      item('file turned off', { body: { ...FILE, formdata: [{ ...FILE.formdata[0], disabled: true }] } }),
      item('variable', { url: '{{base}}/orders' }),
      item('upload', { body: FILE }),
      item('vault', { url: `${URL_}?key={{key}}` }),
      { name: 'old', auth: { type: 'oauth1' }, item: [item('auth', { url: '{{base}}/a' })] },
      item('search', { method: 'GET', body: TEXT }, { protocolProfileBehavior: { disableBodyPruning: true } }),
      item('head', { method: 'HEAD', body: TEXT }, { protocolProfileBehavior: { disableBodyPruning: true } }),
      item('space', { url: `${URL_}?q=PRIVATE b` }, { protocolProfileBehavior: { disableUrlEncoding: true } }),
      item('random', { auth: { type: 'apikey', apikey: { in: 'query', key: 'k', value: '{{$guid}}' } } }),
      item('typo', {}, script('one();\nconsole.log("PRIVATE"')),
      item('login', { url: 'https://login.test/', body: FILE }),
      item('points', { url: 'https://loyalty.test/api/v1/points' }),
    ],
  });
  assert.deepEqual(stdout.match(/^\d+ of 14 requests \w+ \w+ \w+(?: if)?/gm), [
    '5 of 14 requests will be signed',
    '1 of 14 requests will be signed if',
    '6 of 14 requests cannot be signed',
    '2 of 14 requests will be sent',
  ]);
  assert.match(stdout, /^"login" will not be signed, because its URL has no \/api\/v1\.$/m);
  assert.match(stdout, /turned off in 13 requests/);
  assert.doesNotMatch(stdout, /back on/);
  const expected = [
    /"upload" will not be sent, because the body has a file/,
    /"vault" will not be sent, because a \{\{vault:/,
    /"old \/ auth" will not be sent, because oauth1/,
    /"head" will get a wrong signature.*body pruning is off/,
    /"space" will get a wrong signature.*URL encoding is off/,
    /"random" will not be sent, because auth that goes in the query has a dynamic/,
    /"typo" \(line 2\) has a pre-request script with a syntax error/,
    /"points" will not be signed, because the variable hmac_hosts does not name its host, loyalty\.test/,
  ];
  const lines = stderr.trimEnd().split('\n');
  assert.equal(lines.length, expected.length, stderr);
  for (const [index, pattern] of expected.entries()) assert.match(lines[index], pattern);
  assert.doesNotMatch(stdout + stderr, /PRIVATE/);
});

test('an exported URL counts by its parts, which Postman sends, and not by its raw text', async () => {
  const [host, other] = [['h', 'localhost'], 'https://h.localhost/other'];
  for (const [url, result] of [
    [{ raw: other, host: ['{{base}}'], path: ['orders'] }, 'signed\\.'],
    [{ raw: other, host, path: ['api', ':version', 'a'], variable: [{ key: 'version', value: 'v1' }] }, 'signed\\.'],
    [{ raw: URL_ }, 'signed\\.'],
    [{ raw: URL_, host, path: ['login'], query: [{ key: 'next', value: '/api/v1/a' }] }, 'sent without'],
  ]) {
    const { stdout } = await convert({
      variable: [{ key: 'base', value: 'https://h.localhost/api/v1' }],
      item: [item('a', { url })],
    });
    assert.match(stdout, new RegExp(`1 of 1 request will be ${result}`), JSON.stringify(url));
  }
});

test("a syntax error in the collection's script counts against every request", async () => {
  const { stdout, stderr } = await convert({ ...script('if ('), item: [item('a'), item('b')] });
  assert.match(stdout, /2 of 2 requests will not be signed wherever/);
  assert.match(stderr, /The collection \(line 1\) has a pre-request script with a syntax error.*every request/);
});

test('it names the scripts that may call the API with pm.sendRequest', async () => {
  const warnings = await warningsOf({
    item: [
      item('literal', {}, script(`pm.sendRequest('${URL_}', done);`)),
      item('built', {}, script('pm.sendRequest(options, done);', 'test')),
      item('elsewhere', {}, script("pm.sendRequest({ url: 'https://login.test/', method: 'POST' }, done);")),
      item('signed', {}, script('pm.sendRequest(pxSigner.sign(pm, options), done);')),
      item('string', {}, script('console.log("pm.sendRequest(options)");')),
      item('comment', {}, script('// pm.sendRequest(options, done);')),
    ],
  });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /Each of "literal", "built" has .* calls pm.sendRequest/);
});

test('it warns of a duplicate JSON key', async () => {
  const [warning] = await warningsOf('{"item":[],\n"a":1,\n"a":2}');
  assert.match(warning, /duplicate JSON key on line 3/);
});

test('a key with U+2028 in it is removed with our line', async () => {
  const apikey = { key: 'key', value: 'a\u2028b', in: 'query' };
  const given = { item: [{ name: 'f', auth: { type: 'apikey', apikey }, item: [item('a')] }] };
  const { text } = await convert(given);
  // Stored format 3 did not escape the character.
  for (const signed of [text, text.replace('\\\\u2028', '\u2028')])
    assert.deepEqual((await convert(signed, '--remove')).collection, given);
});

test('a script with a huge run of spaces or a huge comment is kept', async () => {
  for (const source of [`${' '.repeat(1e6)}a();\n${PAYTRONIX_LIKE}`, `/*${'a'.repeat(1e7)}*/\nb();`]) {
    const given = { item: [item('a', {}, script(source))] };
    const { collection } = await convert((await convert(given)).text, '--remove');
    assert.ok(JSON.stringify(collection) === JSON.stringify(given));
  }
});

test("a folder's broken script counts against the requests that inherit an API key in the query", async () => {
  const auth = { type: 'apikey', apikey: { in: 'query', key: 'key', value: 'k' } };
  const inside = [item('inherits'), item('own', { auth: { type: 'noauth' } })];
  const { stdout } = await convert({ item: [{ name: 'f', auth, ...script('if ('), item: inside }] });
  assert.match(stdout, /1 of 2 requests will be signed\..*1 of 2 requests will not be signed wherever/s);
});

test('it warns of a secret in the vault, and pm.sendRequest under another name', async () => {
  const warnings = await warningsOf({
    variable: [{ key: 'hmac_secret', value: '{{vault:secret}}' }],
    item: [item('a', {}, script('const { sendRequest } = pm;')), item('b', {}, script('promisify(pm.sendRequest);'))],
  });
  const expected = [/hmac_secret is a \{\{vault/, /"a", "b".*pm.sendRequest/];
  assert.equal(warnings.length, expected.length);
  for (const [index, pattern] of expected.entries()) assert.match(warnings[index], pattern);
});

test("it counts with the collection's own variables and hmac_hosts", async () => {
  const values = {
    host: 'https://h.localhost',
    base: '{{host}}/api/v1',
    blank: '',
    loop: '{{loop}}{{loop}}',
    mode: 'off',
  };
  const countsFor = async (url, more, header) => {
    const variable = Object.entries({ ...values, ...more }).map(([key, value]) => ({ key, value }));
    variable.push({ key: 'base', value: 'https://disabled.test', disabled: true });
    const { stdout, collection } = await convert({ variable, item: [item('a', { url, header })] });
    // An environment can turn any of these into an API call.
    assert.equal(collection.item[0].protocolProfileBehavior.followRedirects, false);
    return /^1 of 1 request will be (signed if|signed|sent without)/m.exec(stdout)?.[1];
  };
  for (const [expected, ...given] of [
    ['signed', '{{base}}/orders/{{id}}'],
    ['signed if', 'https://{{unknown}}/api/v1/a'],
    ['signed', '{{base}}/a', { hmac_hosts: 'other.test, {{host}}' }],
    ['sent without', '{{host}}/health?next={{base}}'],
    ['sent without', '{{base}}/a', { hmac_hosts: 'other.test' }],
    ['sent without', '{{base}}/a', {}, [{ key: 'px-hmac', value: '{{mode}}' }]],
    ['signed if', '{{blank}}/a'],
    ['signed if', '{{loop}}/a'],
    ['signed if', 'https://{{unknown}}/api/v1/a', { hmac_hosts: 'h.localhost' }],
    ['signed if', '{{base}}/a', { hmac_hosts: '{{unknown}}' }],
  ])
    assert.equal(await countsFor(...given), expected, JSON.stringify(given));
});

test('a large collection gets one short warning for each reason', async () => {
  const many = (more, request) => Array.from({ length: 120 }, (_, at) => item(`r${at}`, request, more));
  const { stdout, stderr } = await convert({
    item: [
      ...many(script(PAYTRONIX_LIKE.replace('hmac_secret', 'key'))),
      ...many(script(PAYTRONIX_LIKE), { url: '{{base}}/a' }),
      ...many(script('if (')),
    ],
  });
  const lines = stderr.trimEnd().split('\n');
  assert.equal(lines.length, 2);
  assert.match(lines[0], /Each of "r0", "r1", "r2" and 117 more \(120 in all\) has a signing script that was edited/);
  assert.match(lines[1], /"r2" \(line 1\) and 117 more .* syntax error/);
  assert.ok(stdout.length < 1000, stdout);
});

test('it names a request whose own signature, typed or set by a script, is sent as it is', async () => {
  const bogus = { key: 'x-px-request-id', value: 'PRIVATE' };
  const off = { key: 'px-hmac', value: 'off' };
  const sets = script(`pm.request.headers.add(${JSON.stringify(bogus)});`);
  const { stdout, stderr } = await convert({
    item: [
      item('typed', { header: [bogus] }),
      item('set', {}, sets),
      item('disabled', { header: [{ ...bogus, disabled: true }] }),
      item('off', { header: [bogus, off] }),
      item('read', {}, script("pm.request.headers.get('X-PX-Request-ID');")),
    ],
  });
  assert.match(stdout, /^"typed" will not be signed, because it has its own X-PX-Request-ID/m);
  assert.match(stdout, /^"off" will not be signed, because it has the header "px-hmac: off"/m);
  assert.match(stderr, /^[^\n]*"set" has a script that sets X-PX-Request-ID[^\n]*\n$/);
});

test('it warns when the file holds the secret', async () => {
  const secret = (value, more) => ({
    variable: [
      { key: 'hmac_secret', value, ...more },
      { key: 'live', value: 'PRIVATE' },
    ],
  });
  for (const [count, given] of [
    [1, secret('PRIVATE')],
    [1, secret('PRIVATE', { disabled: true })],
    [1, secret('{{live}}')],
    [1, script("pm.environment.set('hmac_secret', 'PRIVATE');")],
    [0, secret('')],
    [0, secret('{{from_environment}}')],
    [0, script("pm.variables.set('hmac_secret', pm.environment.get('live'));")],
  ]) {
    const warnings = await warningsOf({ ...given, item: [item('a')] });
    assert.equal(warnings.length, count, JSON.stringify(given));
    for (const warning of warnings) assert.match(warning, /^(?!.*PRIVATE).*the value of hmac_secret/);
  }
});

test("with no hmac_hosts, only Paytronix's domains and loopback count as signed", async () => {
  // Nothing is sent: the summary is made from the file alone.
  const signed = ['od.pxsweb.com', 'PXSWEB.com.:443', 'api.opendining.net', 'localhost:1', '127.9.9.9', '[::1]:8787'];
  const others = ['notpxsweb.com', 'pxsweb.com.example.test', 'pxsweb.com@example.test', '127.0.0.1.example.test'];
  for (const [hosts, result] of [
    [signed, 'will be signed.'],
    [others, 'will be sent without'],
  ]) {
    const { stdout } = await convert({ item: hosts.map((host) => item(host, { url: `https://${host}/api/v1/a` })) });
    assert.ok(stdout.includes(`${hosts.length} of ${hosts.length} requests ${result}`), stdout);
  }
});

test('a very long expression is neither a crash nor a syntax error', async () => {
  for (const count of [3000, 50_000]) {
    const source = `'use strict';\nvar text = ${Array(count).fill("'a'").join(' + ')};\n${PAYTRONIX_LIKE}`;
    const given = { ...script(source), item: [item('a')] };
    const { collection, stdout, stderr } = await convert(given);
    assert.deepEqual([stderr, collection.event[0].script.exec[0]], ['', "'use strict';"]);
    assert.match(stdout, /1 of 1 request will be signed\./);
    assert.ok(JSON.stringify((await convert(collection, '--remove')).collection) === JSON.stringify(given));
  }
});
