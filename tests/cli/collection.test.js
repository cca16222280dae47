// Needs: postman

import assert from 'node:assert/strict';
import { linkSync, readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { convert } from '../postman/convert.js';
import { PAYTRONIX_LIKE } from '../postman/paytronix-like.js';
import { startChecker } from '../support/checker.js';
import { savedForms } from '../support/files.js';
import { BIN, project, readPackageFile, run, succeed, tool } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';

const OURS = readPackageFile('tools/postman.js').trimEnd();

const script = (exec, listen = 'prerequest') => ({
  listen,
  script: { type: 'text/javascript', exec: exec.split('\n') },
});
const sources = ({ event = [] }) => event.map((each) => each.script.exec.join('\n'));
/** The user's code in the collection's one pre-request script: after our call, and before our function. */
function ownCode(collection) {
  const [source, ...others] = sources({ event: collection.event.filter(({ listen }) => listen === 'prerequest') });
  assert.deepEqual([others, source.match(/function loadCore/g).length], [[], 1]);
  const [, own] = /^\/\/ px-hmac undo[^\n]*\n\n(.*?)\n*^function pxHmac/ms.exec(source);
  return own.replace(/\/\* px-hmac turned this off: .*? \*\/;\r?\n?/gs, '');
}
const post = (name, more) => ({
  name,
  request: { method: 'POST', url: `{{base}}/${name}`, body: { mode: 'raw', raw: '{{late}}' } },
  ...more,
});
const nested = (depth) => `${'{"item":['.repeat(depth)}${']}'.repeat(depth)}`;
const info = (version) => ({
  name: 'Orders é',
  schema: `https://schema.getpostman.com/json/collection/${version}/collection.json`,
});

for (const version of ['v2.0.0', 'v2.1.0']) {
  test(`${version}: inherited auth and what later scripts change are signed`, async (t) => {
    const { origin, seen, close } = await startChecker();
    t.after(close);
    const apiKey = (value) => {
      const settings = { key: 'key', value, in: 'query' };
      return {
        type: 'apikey',
        apikey: version === 'v2.0.0' ? settings : Object.entries(settings).map(([key, value]) => ({ key, value })),
      };
    };
    const setLate = (value) => `pm.variables.set('late', '${value}');`;
    const { cwd } = await convert({
      info: info(version),
      auth: apiKey('top'),
      event: [script(`${setLate('first')}\n${PAYTRONIX_LIKE}`)],
      item: [
        post('plain'),
        { name: 'text', request: `${origin}/api/v1/text` },
        post('own', { event: [script(`${setLate('own')} pm.request.url.addQueryParams('more=1'); return;`)] }),
        post('waits', { event: [script(`setTimeout(() => { ${setLate('waited')} }, 50);`)] }),
        {
          name: 'folder',
          auth: apiKey('folder'),
          event: [script(setLate('folder'))],
          item: [{ name: 'deep', item: [post('inner')] }],
        },
        { name: 'open', auth: { type: 'noauth' }, item: [post('open', { event: [script(PAYTRONIX_LIKE)] })] },
      ],
    });
    await succeed(
      [
        tool('newman'),
        'run',
        'in.signed.json',
        '--env-var',
        `base=${origin}/api/v1`,
        '--env-var',
        `hmac_secret=${SECRET}`,
      ],
      { cwd },
    );
    assert.deepEqual(
      seen.map(({ valid, target, body }) => `${valid} ${target.slice(8)} ${body}`),
      [
        'true plain?key=top first',
        'true text?key=top ',
        'true own?more=1&key=top own',
        'true waits?key=top waited',
        'true inner?key=folder folder',
        'true open first',
      ],
    );
  });
}

test("an old signer is replaced, and the user's own code is kept", async () => {
  const older = OURS.replace(/px-hmac \S+/, 'px-hmac 0.0.1').replace(/pxHmac_\w+/g, 'pxHmac');
  for (const [given, kept] of [
    [PAYTRONIX_LIKE, ''],
    [PAYTRONIX_LIKE.replaceAll('\n', '\r\n'), ''],
    [older, ''],
    ['', ''],
    [OURS.replace(/^pxHmac_/m, 'inside();\n$&'), 'inside();'],
    [`before();\n${PAYTRONIX_LIKE}\nafter();`, 'before();\nafter();'],
    [`${PAYTRONIX_LIKE}\nconst later = Date.now(); // now, mac`, 'const later = Date.now(); // now, mac'],
    [PAYTRONIX_LIKE.replace('signedText,', 'signedText, // Why.').replace('var ', 'var /* Mine. */ '), ''],
    ...[
      PAYTRONIX_LIKE.replace(/^/gm, '// '),
      `/* ${PAYTRONIX_LIKE.replace('(.*)', '')} */`,
      `x = \`${PAYTRONIX_LIKE}\`;`,
    ]
      .map((text) => `${text}\nafter();`)
      .map((text) => [text, text]),
    [`before();\n${older}\nafter();`, 'before();\nafter();'],
  ]) {
    const { collection, stderr } = await convert({ info: info('v2.1.0'), event: [script(given)], item: [] });
    assert.deepEqual([ownCode(collection), stderr], [kept, '']);
  }
  for (const entangled of [
    `${PAYTRONIX_LIKE}\npm.environment.set('sent', now);`,
    `${PAYTRONIX_LIKE}\nconsole.log(pm.request.headers.get('x-px-request-id'));`,
    PAYTRONIX_LIKE.replace('hmac_secret', 'key'),
    PAYTRONIX_LIKE.replace('Date.now()', 'Date.now() + 1'),
    PAYTRONIX_LIKE.replace('const mac', "signedText += '!';\nconst mac"),
    PAYTRONIX_LIKE.replace('Date.now()', 'Date.now(), id = nextOrder()'),
    PAYTRONIX_LIKE.replace('signedText =', 'signedText = pm.request.body.raw ='),
    PAYTRONIX_LIKE.replace('key:', 'disabled: true, key:'),
    `${PAYTRONIX_LIKE.replace('pm.request.headers', 'if (on) pm.request.headers')}\nafter();`,
    `if (on) {\n${PAYTRONIX_LIKE}\n}`,
  ]) {
    const { collection, stderr } = await convert({ info: info('v2.1.0'), event: [script(entangled)], item: [] });
    assert.equal(ownCode(collection), entangled);
    assert.match(stderr, /it was kept.*hmac_secret/);
  }
});

test('all else is kept, however the file was saved', async () => {
  const given = {
    info: info('v2.1.0'),
    unknown: { n: 1 },
    variable: [{ key: 'id', value: 'LONG' }],
    item: [post('a', { response: [{ code: 200 }], event: [script(PAYTRONIX_LIKE, 'test')] })],
  };
  const text = JSON.stringify(given, null, 2).replace('"LONG"', '12345678901234567890');
  const clean = await convert(text);
  const { event, ...rest } = clean.collection;
  const [item] = rest.item;
  assert.deepEqual(
    [event.map(({ listen }) => listen), item.protocolProfileBehavior],
    [['prerequest', 'test'], { followRedirects: false }],
  );
  delete item.protocolProfileBehavior;
  assert.deepEqual(rest, JSON.parse(text));
  assert.match(clean.text, /"value": 12345678901234567890\n/);
  for (const [name, bytes] of savedForms(text))
    assert.deepEqual((await convert(bytes)).collection, JSON.parse(clean.text), name);
});

test("the user's scripts stay near the top, and a choice about redirects is kept", async () => {
  const { collection, stderr } = await convert({
    event: script('mine();', 'test'),
    item: [
      post('one'),
      { protocolProfileBehavior: { followRedirects: true }, item: [post('follows')] },
      { name: 'login', request: 'https://login.example.test/token', event: [script('one();'), script('two();')] },
      { request: { url: '{{base}}/a', header: [{ key: 'PX-HMAC', value: 'Off ' }] } },
    ],
  });
  const [one, folder, login, off] = collection.item;
  assert.match(sources(collection)[1], /^(\/\/.*\n)+\npxHmac_\w+\(\);\n\/\/.*\n\nmine\(\);\n\nfunction pxHmac_/);
  assert.deepEqual(one.protocolProfileBehavior, { followRedirects: false });
  for (const item of [folder.item[0], login, off]) assert.equal(item.protocolProfileBehavior, undefined);
  assert.match(stderr, /"login" has several pre-request scripts/);
});

test('a saved response of 13 MB and 400 nested folders are taken', async () => {
  const body = '{"a":"\\n1.0"}'.repeat(1_000_000);
  const { collection } = await convert(
    `{"item":[${JSON.stringify(post('a', { response: [{ body }] }))},${nested(400)}]}`,
  );
  assert.ok(collection.item[0].response[0].body === body);
});

test('bad input is refused, and nothing is written', async () => {
  const files = {
    good: '{"item":[]}',
    cut: '{"item":\n["PRIVATE',
    unquoted: '{\n"a":"\\"",\n"item": PRIVATE}',
    conflict: '{"item":[\n<<<<<<< HEAD\n]}',
    v1: '{"requests":[],"order":[]}',
    menu: '{"item":[{"id":"taco"}]}',
    huge: '',
    empty: ' \r\n',
    pdf: Buffer.from('%PDF-1.7\n\xe2\xe3', 'latin1'),
    environment: '{"values":[{"key":"k","value":"PRIVATE"}]}',
    openapi: 'openapi: 3.1.0\n',
    hoppscotch: '{"v":2,"folders":[],"requests":[]}',
    results: '{"results":[],"collection":{"requests":[]}}',
    csv: 'name,tip\nPRIVATE,1\n',
    null: 'null',
    odd: '{"item":[{"event":7}]}',
    deep: nested(20_000),
    'a.request.yaml': '$kind: http-request\nurl: PRIVATE\n',
  };
  const cwd = project(files);
  truncateSync(join(cwd, 'huge'), 3 * 2 ** 30);
  symlinkSync('good', join(cwd, 'soft'));
  linkSync(join(cwd, 'good'), join(cwd, 'hard'));
  for (const [args, cause] of [
    [['cut'], /not valid JSON/],
    [['unquoted'], /not valid JSON at line 3/],
    [['conflict'], /not valid JSON at line 2/],
    [['v1'], /a v1 Postman collection/],
    [['huge'], /over 256 MiB/],
    [['empty'], /not a Postman collection: it is empty/],
    [['pdf'], /not a Postman collection: it is not text/],
    ...['openapi', 'csv'].map((name) => [[name], /not a Postman collection: it is not a JSON object/]),
    ...['environment', 'hoppscotch', 'results'].map((name) => [[name], /not a Postman collection: it has no list/]),
    [['menu'], /not a Postman collection: it has no request/],
    [['null'], /not a Postman collection/],
    [['odd'], /not a list of objects/],
    [['deep'], /nested more than 1000 levels/],
    [['a.request.yaml'], /v3 YAML.*export the collection from Postman as Collection v2\.1/],
    [['.'], /a folder.*v3 YAML.*export the collection/],
    [['none'], /no such file/],
    [['good', '--out', 'none/out'], /cannot write the copy/],
    [['good', '--out', 'cut/out'], /cannot write the copy/],
    ...['./good', 'soft', 'hard'].map((out) => [['good', '--out', out], /never changed/]),
  ]) {
    const { status, stderr } = await run([BIN, 'postman', ...args], { cwd });
    assert.equal(status, 2, stderr);
    assert.match(stderr, cause);
    assert.doesNotMatch(stderr, /PRIVATE/);
  }
  assert.deepEqual(
    [readdirSync(cwd).length, readFileSync(join(cwd, 'good'), 'utf8')],
    [Object.keys(files).length + 2, files.good],
  );
});

test('it says what it did, and --json keeps its fields', async () => {
  const item = [
    post('a'),
    post('b', { protocolProfileBehavior: { followRedirects: true } }),
    { request: 'https://h.test/token?a={{a}}' },
  ];
  const { cwd, stdout } = await convert({ item: [...item, { name: 'f', item: [], event: [script(PAYTRONIX_LIKE)] }] });
  assert.match(
    stdout,
    /^Wrote in.signed.json\n2 of 3 requests will be signed if.*\n1 of 3 requests .* without a signature.*\n.*no \/api\/v1.\n.*off in 1 request .*\nPaytronix's script is commented out in "f".\nNext: Import/,
  );
  const again = (...flags) => succeed([BIN, 'postman', 'in.signed.json', '--out=again.json', ...flags], { cwd });
  assert.match((await again()).stdout, /replaces the file.*earlier px-hmac script is removed/s);
  assert.deepEqual(JSON.parse((await again('--json')).stdout), {
    out: 'again.json',
    counts: { maybe: 2, unsigned: 1 },
    warnings: [],
  });
  assert.match((await succeed([BIN, 'postman', 'in.signed.json'], { cwd })).stdout, /^Wrote in.updated.signed.json/);
});
