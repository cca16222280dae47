// `px-hmac postman --remove`, and how little a copy differs from its original.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { convert } from '../postman/convert.js';
import { PAYTRONIX_LIKE } from '../postman/paytronix-like.js';
import { seededTest } from '../support/random.js';

const remove = (content) => convert(content, '--remove');
const stored = (format) => gunzipSync(readFileSync(new URL(`../postman/stored-v${format}.json.gz`, import.meta.url)));

/** With each way in which Postman exports a field. */
function generated(pick) {
  const some = (make) => Array.from({ length: pick([0, 1, 1, 2, 3]) }, make);
  const CODE = [
    '',
    ' \n',
    'a();',
    '\n\na();\n\n',
    'a();\r\nb();\r',
    "// Why.\n'use strict';\na();",
    "'use strict';",
    "'use strict'; a();",
    '"use strict" // Why.',
    'const a =',
    `/* ${PAYTRONIX_LIKE}`,
    'a(`',
    PAYTRONIX_LIKE,
    `a();\n${PAYTRONIX_LIKE}\nb();`,
  ];
  const exec = (code) => pick([code.split('\n'), code.split('\n'), code]);
  const script = () => pick([{ exec: exec(pick(CODE)), type: 'text/javascript', id: 'i' }, { exec: exec(pick(CODE)) }]);
  const event = () => ({
    listen: pick(['prerequest', 'prerequest', 'test']),
    script: script(),
    disabled: pick([undefined, undefined, undefined, true]),
  });
  const shared = () => ({
    event: pick([undefined, [event(), ...some(event)]]),
    auth: pick([undefined, { type: 'apikey', apikey: { in: 'query', key: 'k', value: 'v' } }, { type: 'noauth' }]),
    protocolProfileBehavior: pick([
      undefined,
      undefined,
      { followRedirects: pick([true, false]) },
      { strictSSL: false },
    ]),
  });
  const header = () => pick([undefined, null, [], [{ key: 'X-PX-Request-ID', value: 'mine' }], 'A: b']);
  const url = () => pick(['{{base}}/a', 'https://h.test/token']);
  const request = () => ({
    name: 'é',
    ...shared(),
    request: pick([url(), { method: 'GET', url: url(), header: header() }]),
  });
  return {
    item: Array.from({ length: 60 }, () => pick([request(), { ...shared(), item: some(request) }])),
    ...shared(),
  };
}

const LAYOUTS = {
  tabs: (json) => JSON.stringify(json, null, '\t'),
  'two spaces, CRLF and a last line end': (json) => `${JSON.stringify(json, null, 2)}\n`.replaceAll('\n', '\r\n'),
  'one line': (json) => JSON.stringify(json),
};

for (const [name, layout] of Object.entries(LAYOUTS)) {
  seededTest(`${name}: adding and then removing gives the very file back`, async (pick) => {
    const original = layout(generated(pick));
    const signed = await convert(original);
    assert.ok(signed.text === layout(signed.collection), 'what is added has the layout of the rest');
    const removed = await remove(signed.text);
    assert.deepEqual(removed.collection, JSON.parse(original));
    assert.ok(removed.text === original && removed.stderr === '');
  });
}

test('long numbers keep their digits', async () => {
  const kept = '"ids":[12345678901234567890,12345678901234567891,1.0,-0,1E3,"1.0"]';
  assert.ok((await convert(`{${kept},"item":[]}`)).text.includes(kept));
  const auth = '{"type":"apikey","apikey":{"in":"query","key":"key","value":12345678901234567890}}';
  const { collection } = await convert(`{"auth":${auth},"item":[]}`);
  assert.match(scriptOf(collection), /inherit\(.*"value":12345678901234567890\}/);
});

const scriptOf = ({ event }) => event[0].script.exec.join('\n');
const withScript = (source, more) => ({
  event: [{ listen: 'prerequest', script: { exec: source.split('\n') } }],
  ...more,
});

test("what the user has changed since is kept, and Paytronix's script comes back where it stood", async () => {
  const { collection } = await convert(
    withScript(`a();\n${PAYTRONIX_LIKE}\nreturn;`, { item: [{ request: '{{base}}' }] }),
  );
  const [request] = collection.item;
  collection.event[0].script.exec = collection.event[0].script.exec.map((line) => line.replace(/^a\(\);/, 'longer();'));
  Object.assign(request, withScript('pxSigner.sign(pm, "");'));
  request.protocolProfileBehavior.followRedirects = true;

  const { collection: removed, stderr, stdout } = await remove(collection);
  assert.equal(scriptOf(removed), `longer();\n${PAYTRONIX_LIKE}\nreturn;`);
  assert.deepEqual(removed.item, [request]);
  assert.match(stdout + stderr, /Wrote in.unsigned.json.*put back in the collection.*calls px-hmac/s);
});

test("Paytronix's script stays commented out if the user has since declared one of its names", async () => {
  const { collection } = await convert({ item: [withScript(PAYTRONIX_LIKE, { name: 'a', request: '/api/v1/a' })] });
  collection.item[0].event[0].script.exec.push('const signedText = 1;');
  const again = await convert(collection);
  const removed = await remove(again.collection);
  for (const each of [again, removed]) assert.equal(scriptOf(each.collection.item[0]), scriptOf(collection.item[0]));
  assert.doesNotThrow(() => new Function(scriptOf(collection.item[0])));
  assert.match(removed.stderr, /stays commented out in "a"/);
});

test("an older copy's saved script comes back above a return, even after an edit", async () => {
  const pack = (text) => btoa(JSON.stringify(text));
  const note = { vendor: { scripts: [[5, pack('sign();\n')]], rest: 0 } };
  const source = `pxSigner.signAfterScript(pm, setTimeout);\n// px-hmac undo: ${JSON.stringify(note)}\n\na();\nreturn;\n// new`;
  const older = { item: [withScript(source, { request: '/api/v1/a' })] };
  for (const given of [older, (await convert(older)).collection])
    assert.equal(scriptOf((await remove(given)).collection.item[0]), 'a();\nsign();\nreturn;\n// new');
});

test("redirects come back on after a request is renamed, moved or edited, but the user's own setting stays", async () => {
  const request = (name, url, more) => ({ name, request: { url: `{{base}}/${url}` }, ...more });
  const off = { protocolProfileBehavior: { followRedirects: false } };
  const { collection } = await convert({ item: [request('mine', 'a', off), request('a', 'a'), request('b', 'b')] });
  const [mine, a, b] = collection.item;
  collection.item = [
    mine,
    { name: 'new', item: [{ ...a, name: 'renamed' }] },
    { ...b, request: { url: '{{base}}/c' } },
  ];
  assert.deepEqual((await remove(collection)).collection.item, [
    request('mine', 'a', off),
    { name: 'new', item: [request('renamed', 'a')] },
    request('b', 'c'),
  ]);
});

for (const [format, warning] of [
  [1, /The auth of .* is kept.*did not record/],
  [2, /redirects stays off in "menu", "folder \/ order".*did not record/],
  [3, /^$/],
  [4, /^$/],
  [5, /^$/],
]) {
  test(`stored format ${format}: ours is taken out, before or after an upgrade, and what left no trace is named`, async () => {
    const direct = await remove(stored(format));
    assert.doesNotMatch(direct.text, /px-hmac|px_hmac|pxHmac|pxSigner/);
    assert.deepEqual(direct.text.match(/pm\.variables.*?;/g), [
      "pm.variables.set('late', 'stale');",
      "pm.variables.set('late', 'fresh');",
    ]);
    assert.match(direct.stderr, warning);
    const upgraded = await remove((await convert(stored(format))).text);
    assert.deepEqual([upgraded.collection, upgraded.stderr], [direct.collection, direct.stderr]);
  });
}

test("the user's code survives below our script, around an indented line of ours, and under a name like ours", async () => {
  const own = ['function pxHmacLog() {}', 'pxHmacLog(); // the default'];
  const event = (exec) => [{ listen: 'prerequest', script: { exec } }];
  const { collection } = await convert({
    event: event(own),
    item: [{ name: 'a', auth: { type: 'oauth1' }, item: [], event: event(['one();']) }],
  });
  collection.event[0].script.exec.push('below();');
  const { script } = collection.item[0].event[0];
  script.exec = ['try {', ...script.exec.map((line) => line && `  ${line}`), '} catch {}'];
  assert.deepEqual((await convert(collection, '--remove')).collection, {
    event: event([...own, 'below();']),
    item: [{ name: 'a', auth: { type: 'oauth1' }, item: [], event: event(['try {', '  one();', '} catch {}']) }],
  });
});

test('an undo note that was edited is kept, with a warning', async () => {
  const { text } = await convert({ item: [{ name: 'a', request: '/api/v1/a' }] });
  const NOTES = ['{"redirectsOff":5}', '{"redirectsOff":[5]}', '{"vendor":{}}', '{"vendor":{"scripts":[[0,"!"]]}}'];
  for (const note of [...NOTES, '{"unsure":5}', '{"unsureOf":[5]}', '{made}']) {
    const edited = JSON.parse(text);
    const { script } = edited.event[0];
    script.exec = script.exec.map((line) => line.replace(/(?<=px-hmac undo: ).*/, note));
    const { collection, stderr } = await remove(edited);
    assert.deepEqual(collection.event[0].script.exec.filter(Boolean), [`// px-hmac undo: ${note}`]);
    assert.match(stderr, /comment in the collection was edited/);
  }
});

test("removing an older copy's hook never joins two statements, or takes the body of an if", async () => {
  const HOOK = 'pxSigner.signAfterScript(pm, setTimeout);';
  for (const [given, left] of [
    [`a = b\n${HOOK}\n(c)();`, 'a = b\n;\n(c)();'],
    [`if (a)\n${HOOK}\nb();`, `if (a)\n${HOOK}\nb();`],
    [`a(\`\n${HOOK}\n\`);`, `a(\`\n${HOOK}\n\`);`],
    [`${HOOK} a(); // mine`, ' a(); // mine'],
  ]) {
    const item = [{ request: '/api/v1/a', event: [{ listen: 'prerequest', script: { exec: given.split('\n') } }] }];
    assert.equal((await remove({ item })).collection.item[0].event[0].script.exec.join('\n'), left);
  }
});
