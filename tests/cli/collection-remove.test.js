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

/** With each way of writing a field that Newman takes. */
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
  const exec = (code) => pick([code.split('\n'), code.split('\n'), code, [code], []]);
  const script = () =>
    pick([
      { exec: exec(pick(CODE)), type: 'text/javascript', id: 'i' },
      { exec: exec(pick(CODE)) },
      exec(pick(CODE)),
      {},
    ]);
  const event = () => ({
    listen: pick(['prerequest', 'prerequest', 'test']),
    script: script(),
    disabled: pick([undefined, undefined, undefined, true]),
  });
  const shared = () => ({
    event: pick([undefined, null, event(), some(event), some(event)]),
    protocolProfileBehavior: pick([
      undefined,
      undefined,
      null,
      {},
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
  escapes: (json) => JSON.stringify(json, null, 4).replaceAll('é', '\\u00e9'),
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

test('long numbers, and lists on one line, stay as they are', async () => {
  const kept = '"ids": [12345678901234567890, 12345678901234567891, 1.0], "7": {"a" : "\\/"}';
  assert.ok((await convert(`{\n ${kept},\n "item": []\n}`)).text.includes(kept));
});

test("what the user has changed since is kept, and Paytronix's script comes back last", async () => {
  const event = [{ listen: 'prerequest', script: { exec: [PAYTRONIX_LIKE, 'a();'] } }];
  const { collection } = await convert({ event, item: [{ request: { url: '{{base}}' } }] });
  const [request] = collection.item;
  collection.event[0].script.exec = collection.event[0].script.exec.map((line) => (line === 'a();' ? 'b();' : line));
  request.event[0].script.exec.push('pxSigner.sign(pm, "");');
  request.protocolProfileBehavior.followRedirects = true;
  request.request.header.push({ key: 'a' });

  const { collection: removed, stderr, stdout } = await remove(collection);
  assert.equal(removed.event[0].script.exec.join('\n').trim(), `b();\n${PAYTRONIX_LIKE}`);
  const [{ event: own, ...rest }] = removed.item;
  assert.deepEqual(own[0].script.exec.filter(Boolean), ['pxSigner.sign(pm, "");']);
  assert.deepEqual(rest, {
    request: { url: '{{base}}', header: [{ key: 'a' }] },
    protocolProfileBehavior: { followRedirects: true },
  });
  assert.match(stdout + stderr, /Wrote in.unsigned.json.*put back in the collection.*calls px-hmac/s);
});

for (const [format, warning] of [
  [1, /The auth of .* is kept.*did not record/],
  [2, /redirects stays off in "menu", "folder \/ order".*did not record/],
  [3, /^$/],
  [4, /^$/],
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

test("the user's code survives below our script, around an indented hook, and under a name like ours", async () => {
  const own = ['function pxHmacLog() {}', 'pxHmacLog(); // the default'];
  const event = (exec) => [{ listen: 'prerequest', script: { exec } }];
  const { collection } = await convert({
    event: event(own),
    item: [{ name: 'a', request: { url: '/api/v1/a' }, event: event(['one();']) }],
  });
  collection.event[0].script.exec.push('below();');
  const { script } = collection.item[0].event[0];
  script.exec = ['try {', ...script.exec.map((line) => line && `  ${line}`), '} catch {}'];
  assert.deepEqual((await convert(collection, '--remove')).collection, {
    event: event([...own, 'below();']),
    item: [{ name: 'a', request: { url: '/api/v1/a' }, event: event(['try {', '  one();', '} catch {}']) }],
  });
});

test('an undo note that was edited is kept, with a warning', async () => {
  const { text } = await convert({ item: [{ name: 'a', request: '/api/v1/a' }] });
  const NOTES = ['{"dropped":5}', '{"dropped":[[0,"NQ=="]]}', '{"vendor":{}}', '{"vendor":{"scripts":[[0,"!"]]}}'];
  for (const note of [...NOTES, '{"unsure":5}', '{"exec":{}}', '{"exec":null}', '{made}']) {
    const edited = JSON.parse(text);
    const { script } = edited.item[0].event[0];
    script.exec = script.exec.map((line) => line.replace(/(?<=px-hmac undo: ).*/, note));
    const { collection, stderr } = await remove(edited);
    assert.deepEqual(collection.item[0].event[0].script.exec.filter(Boolean), [`// px-hmac undo: ${note}`]);
    assert.match(stderr, /comment in "a" was edited/);
  }
});

test('removing a hook never joins two statements, or takes the body of an if', async () => {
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
