// What `px-hmac postman` says about a collection before it is imported.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { convert } from '../postman/convert.js';
import { VENDOR_LIKE } from '../postman/vendor-like.js';

const URL_ = 'https://h.test/api/v1/orders';
const script = (source, listen = 'prerequest') => ({ event: [{ listen, script: { exec: source.split('\n') } }] });
const item = (name, request, more) => ({ name, request: { method: 'POST', url: URL_, ...request }, ...more });
const warningsOf = async (collection) => (await convert(collection)).stderr.split('\n').filter(Boolean);
const FILE = { mode: 'formdata', formdata: [{ key: 'f', type: 'file', src: 'a.png' }] };
const TEXT = { mode: 'raw', raw: 'PRIVATE' };

test('it counts each kind of request, and names those that will be refused or changed', async () => {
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
      item('typo', {}, script('one();\nconsole.log("PRIVATE"')),
      item('login', { url: 'https://login.test/', body: FILE }),
    ],
  });
  assert.deepEqual(stdout.match(/^\d+ of 10 requests \w+ \w+ \w+,?(?: only)?/gm), [
    '4 of 10 requests will be signed,',
    '1 of 10 requests will be signed only',
    '3 of 10 requests cannot be signed,',
    '1 of 10 requests will not be',
    '1 of 10 requests will be sent',
  ]);
  assert.match(stdout, /turned off in 9 requests.*includes "variable", "old \/ auth", where a variable/);
  const expected = [
    /"upload" will not be sent, because the body has a file/,
    /"vault" will not be sent, because a \{\{vault:/,
    /"old \/ auth" will not be sent to the API, because oauth1/,
    /"search" will be sent without a body/,
    /"typo" has a pre-request script with a syntax error on line 2/,
  ];
  const lines = stderr.trimEnd().split('\n');
  assert.equal(lines.length, expected.length, stderr);
  for (const [index, pattern] of expected.entries()) assert.match(lines[index], pattern);
  assert.doesNotMatch(stdout + stderr, /PRIVATE/);
});

test("a syntax error in the collection's script counts against every request", async () => {
  const { stdout, stderr } = await convert({ ...script('if ('), item: [item('a'), item('b')] });
  assert.match(stdout, /2 of 2 requests will not be signed until/);
  assert.match(stderr, /The collection has a pre-request script with a syntax error on line 1.*every request/);
});

test('it names the scripts that may call the API with pm.sendRequest', async () => {
  const warnings = await warningsOf({
    item: [
      item('literal', {}, script(`pm.sendRequest('${URL_}', done);`)),
      item('built', {}, script('pm.sendRequest(options, done);', 'test')),
      item('elsewhere', {}, script("pm.sendRequest({ url: 'https://login.test/', method: 'POST' }, done);")),
      item('signed', {}, script('pm.sendRequest(pxSigner.sign(pm, options), done);')),
      item('comment', {}, script('// pm.sendRequest(options, done);')),
    ],
  });
  assert.deepEqual(
    warnings.map((line) => /"(\w+)" has .* calls pm.sendRequest/.exec(line)?.[1]),
    ['literal', 'built'],
  );
});

test('it warns of a duplicate JSON key', async () => {
  const [warning] = await warningsOf('{"item":[],\n"a":1,\n"a":2}');
  assert.match(warning, /duplicate JSON key on line 2/);
});

test('a key with U+2028 in it is removed with the hook', async () => {
  const apikey = { key: 'key', value: 'a\u2028b', in: 'query' };
  const given = { item: [{ name: 'f', auth: { type: 'apikey', apikey }, item: [item('a')] }] };
  const { text } = await convert(given);
  // Stored format 3 did not escape the character.
  for (const signed of [text, text.replace('\\\\u2028', '\u2028')])
    assert.deepEqual((await convert(signed, '--remove')).collection, given);
});

test('a script with a huge run of spaces or a huge comment is kept', async () => {
  for (const source of [`${' '.repeat(1e6)}a();\n${VENDOR_LIKE}`, `/*${'a'.repeat(1e7)}*/\nb();`]) {
    const given = { item: [item('a', {}, script(source))] };
    const { collection } = await convert((await convert(given)).text, '--remove');
    assert.ok(JSON.stringify(collection) === JSON.stringify(given));
  }
});

test("a folder's broken script counts against the requests that inherit an API key in the query", async () => {
  const auth = { type: 'apikey', apikey: { in: 'query', key: 'key', value: 'k' } };
  const inside = [item('inherits'), item('own', { auth: { type: 'noauth' } })];
  const { stdout } = await convert({ item: [{ name: 'f', auth, ...script('if ('), item: inside }] });
  assert.match(stdout, /1 of 2 requests will be signed,.*1 of 2 requests will not be signed until/s);
});

test('it warns of a secret in the vault, a hidden built-in, and pm.sendRequest under another name', async () => {
  const warnings = await warningsOf({
    ...script("var Date = '2026-01-01';"),
    variable: [{ key: 'hmac_secret', value: '{{vault:secret}}' }],
    item: [item('a', {}, script('const { sendRequest } = pm;')), item('b', {}, script('promisify(pm.sendRequest);'))],
  });
  const expected = [/hmac_secret is a \{\{vault/, /declares "Date"/, /"a".*pm.sendRequest/, /"b".*pm.sendRequest/];
  assert.equal(warnings.length, expected.length);
  for (const [index, pattern] of expected.entries()) assert.match(warnings[index], pattern);
});
