// Each kind of mistake that diagnose names. Every wrong header is made here, with node:crypto, as its client would.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { WORST_CASES } from '../../bench/diagnose.js';
import { readPage } from '../support/docs.js';
import { ENGINES, load, root } from '../support/installed.js';
import { base64, macOf, TS } from '../support/oracle.js';

const SECRET = 'c0ffee5ec2e700aa';
const KEY = 'key=PRIVATE-key';
const SENT = { secret: SECRET, url: `/orders/7?${KEY}`, body: '{"id":"PRIVATE","n":1}' };

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const sha256 = (...parts) =>
  createHash('sha256')
    .update(bytes(...parts))
    .digest();
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text.toString(), 'utf16le');
const wrapped = (text, width, end = '\n') => text.replace(new RegExp(`.{${width}}`, 'g'), `$&${end}`);
const escaped = (text, pattern, inCase = String) =>
  text.replace(pattern, (unit) => `\\u${inCase(unit.charCodeAt(0).toString(16).padStart(4, '0'))}`);
const upper = (text) => text.toUpperCase();

/** The header of a client that does each step as the scheme says, but for those that are given. */
function headerOf({
  secret,
  url,
  body,
  ts = TS,
  signedTs = ts,
  message = bytes,
  hash = macOf,
  mac = base64,
  wrap = base64,
}) {
  return wrap(bytes(`${ts};`, mac(hash(secret, message(String(signedTs), url, body)))));
}

// A case is [what the client did differently, what differs in the request as sent, what the message must mention].
const body = (signed, sent, said) => [{ body: signed }, { body: sent }, said];
const url = (signed, sent, said) => [{ url: signed }, { url: sent }, said];
const query = (signed, sent, said) => url(`/a?${signed}`, `/a?${sent}`, said);
const bothWays = (make, forms) =>
  forms.flatMap((one) => forms.filter((other) => other !== one).map((other) => make(one, other)));
const each = (step, values, said) => values.map((value) => [{ [step]: value }, {}, said]);

const ACCENTS = '{"PRIVATE":"Jalapeño Joe’s 🌮"}';
const MARKS = `{"PRIVATE":"<a href='/x'>ñ & 1+1=’ 🌮</a>"}`;
const NOT_ASCII = /[^ -~]/g;
const OBJECT = '{"id":"PRIVATE","hot":true,"size":null,"sides":[1,"b"]}';
const FLAT = '{"id":"PRIVATE é","n":1,"hot":true}';
const VALUE = "12:30, it's (a/b)* ~@$!";
const pretty = (json, indent = 2) => JSON.stringify(JSON.parse(json), null, indent);

const CASES = {
  prefix_signed: each('url', [`/api/v1${SENT.url}`, `/v1${SENT.url}`]),
  full_url_signed: each('url', [`https://h.test/api/v1${SENT.url}`, `h.test/api/v1${SENT.url}`]),
  query_omitted: each('url', ['/orders/7']),
  url_encoding: [
    ...bothWays(query, ['at=12%3A30', 'at=12%3a30', 'at=12:30']),
    ...bothWays(query, ['ids[]=1,2', 'ids%5B%5D=1%2C2', 'ids[]=1%2C2', 'ids%5B%5D=1,2']),
    ...bothWays(query, [
      `q=${encodeURIComponent(VALUE)}`,
      `${new URLSearchParams({ q: VALUE })}`,
      'q=12%3A30%2C+it%27s+%28a%2Fb%29%2A+~%40%24%21',
      'q=12%3A30%2C+it%27s+%28a%2Fb%29%2A+%7E%40%24%21',
      'q=12%3a30%2c+it%27s+(a%2fb)*+%7e%40%24!',
      "q=12:30,+it's+(a%2Fb)*+~%40$!",
    ]),
    ...bothWays(query, ['a=1+2:3&b=4%2F5,6', 'a=1%202%3A3&b=4/5,6']),
    ...bothWays(url, ['/users/a@b.test?at=1:2', '/users/a%40b.test?at=1:2', '/users/a%40b.test?at=1%3A2']),
    ...bothWays(body, ['note=no+onions%2C', 'note=no%20onions%2C', 'note=no+onions%2c']),
  ],
  url_slash: [
    ...bothWays(url, [`/a/b?${KEY}`, `/a/b/?${KEY}`]),
    ...bothWays(url, ['/a/b', '//a/b']),
    url('a/b', '/a/b', /first slash/),
    url('a/b/', '/a/b'),
    url('a/b', '/a/b/'),
  ],
  query_changed: [
    url('/a?null', '/a', /missing query/),
    [{ url: '/a?null', body: '' }, { url: '/a', body: '' }, /missing query/],
    query('store=7', `store=7&${KEY}`, /API key/),
    query('a=1&b=2', `a=1&${KEY}&b=2&access_token=PRIVATE`),
    query(KEY, `a=1&${KEY}&b=2`),
    query('b=2&e=5&g=7', 'a=1&b=2&c=3&d=4&e=5&f=6&g=7&h=8'),
    ...bothWays(query, ['a=1&b=2&c=3&d=4', 'c=3&a=1&d=4&b=2', 'd=4&c=3&b=2&a=1']),
    query('e=5&b=2&f=6&a=1&d=4&c=3', 'a=1&b=2&c=3&d=4&e=5&f=6', /another order/),
    query('c=3&a=1', 'a=1&b=2&c=3'),
    query([...'abcdefghijkl'].join('=1&'), [...'jbcdkfghiael'].join('=1&')),
    url('/a?', '/a'),
    url('/ab=2', '/a?b=2'),
  ],
  body_omitted: each('body', ['']),
  body_whitespace: [
    body(`${SENT.body}\n`, SENT.body, /echo/),
    body(SENT.body, `${SENT.body}\n`),
    body(`${pretty(OBJECT)}\n`, pretty(OBJECT).replaceAll('\n', ''), /indented.* It also .*line end/),
    body(pretty(FLAT).replaceAll('": ', '" : '), FLAT),
  ],
  body_line_ends: [
    ...bothWays(body, [pretty(FLAT), pretty(FLAT).replaceAll('\n', '\r\n')]),
    body(pretty(FLAT).replaceAll('\n', ''), pretty(FLAT)),
  ],
  json_escapes: [
    ...bothWays(body, [
      MARKS,
      escaped(MARKS, NOT_ASCII),
      escaped(MARKS, NOT_ASCII, upper),
      escaped(MARKS, NOT_ASCII).replaceAll('/', '\\/'),
      MARKS.replaceAll('/', '\\/'),
      escaped(MARKS, /[<>&]/g),
      escaped(MARKS, /[<>&']/g),
      escaped(MARKS, /[<>&'=]/g),
      escaped(MARKS, /[<>&'+]|[^ -~]/g, upper),
      escaped(MARKS, /’/g).replace('</', '<\\/'),
    ]),
    body('["a \\u0022b\\u0022\\n"]', '["a \\"b\\"\\n"]', /System\.Text\.Json/),
    body('[\n "a\\/b"\n]\n', '[\n "a/b"\n]\n', /PHP/),
  ],
  body_stringified: [
    ...['undefined', 'null', 'None', '{}', '[]', '""', "b''", '<nil>'].map((text) => body(text, '', /no body/)),
    ...each('body', ['[object Object]', 'Array', 'System.Collections.Hashtable', 'System.Net.Http.StringContent']),
    ...bothWays(body, [OBJECT, "{'id': 'PRIVATE', 'hot': True, 'size': None, 'sides': [1, 'b']}"]),
    body(`{'a': "Joe's ñ", 'b': '\\'"\\n'}`, `{"a": "Joe's \\u00f1", "b": "'\\"\\n"}`, /Python/),
    body('{"id"=>"PRIVATE", "hot"=>true, "size"=>nil, "sides"=>[1, "b"]}', OBJECT, /Ruby/),
    body('{:id=>"PRIVATE é", :n=>1, :hot=>true}', FLAT, /Ruby/),
    body('{id=PRIVATE, hot=true, size=null, sides=[1, b]}', OBJECT, /Java/),
    body('map[id:PRIVATE hot:true size:<nil> sides:[1 b]]', OBJECT, /Go/),
    body('{ id = PRIVATE é, n = 1, hot = True }', FLAT, /C#/),
    body('@{id=PRIVATE é; n=1; hot=True}', FLAT, /PowerShell/),
    body(`b'{"id":"PRIVATE \\xc3\\xa9","n":1,"hot":true}'`, FLAT, /bytes/),
    ...bothWays(body, [FLAT, JSON.stringify(FLAT)]),
    ...bothWays(body, [FLAT, `${new URLSearchParams(JSON.parse(FLAT))}`]),
    body('{"zip": "02134"}', 'zip=02134', /as a form/),
  ],
  text_encoding: [
    body('{"n":1}', '\ufeff{"n":1}', /sent a byte-order mark/),
    [{ secret: SECRET }, { secret: `\ufeff${SECRET}` }, /without the byte-order mark/],
    body(ACCENTS.replace(NOT_ASCII, '?'), ACCENTS, /Encoding\.ASCII.*Encoding\.UTF8/),
    body(ACCENTS.replace(/[^ -~]/gu, '?'), ACCENTS),
    body(ACCENTS.replace(NOT_ASCII, ''), ACCENTS),
    body(latin1(ACCENTS), ACCENTS),
    body(latin1(ACCENTS.replace(/[’🌮]/gu, '?')), ACCENTS, /Latin-1/),
    body(latin1(ACCENTS.replace('’', '\x92').replace('🌮', '?')), ACCENTS, /Windows-1252/),
    body(latin1(ACCENTS.replace('’', "'").replace('🌮', '??')), ACCENTS),
    body('["ñ€"]', latin1('["ñ\x80"]'), /sent Latin-1/),
    body(latin1(FLAT).toString(), latin1(FLAT)),
    ...bothWays(body, [FLAT, Buffer.from(FLAT).toString('latin1')]),
    ...bothWays(body, ['["’"]', '["â€™"]']),
    ...bothWays(body, [FLAT, `\ufeff${FLAT}`]),
    ...bothWays(body, [FLAT, utf16(`\ufeff${FLAT}`)]),
    body(Buffer.from(ACCENTS).subarray(0, ACCENTS.length), ACCENTS, /as many bytes/),
    body('{"a":"ñandú"}', '{"a":"ñandú', /Content-Length/),
    url('/a?q=?', '/a?q=ñ'),
    [{ secret: 'se?al', body: '["?"]' }, { secret: 'señal', body: '["ñ"]' }, /^The client [^.]+\.ASCII does\. Turn/],
    ...each('secret', [`\ufeff${SECRET}`, utf16(SECRET)]),
    ...each('hash', [
      (key, text) => macOf(utf16(key), utf16(text)),
      (key, text) => macOf(key, utf16(text)),
      (key, text) => macOf(utf16(`\ufeff${key}`).swap16(), utf16(`\ufeff${text}`).swap16()),
      (key, text) => macOf(key, '\ufeff', text),
    ]),
    [{ hash: (key, text) => macOf(utf16(key), utf16(text)), wrap: (text) => base64(utf16(text)) }],
    [{ wrap: (text) => base64(bytes('\ufeff', text)) }],
    [{ hash: (key, text) => macOf(`\ufeff${key}`, '\ufeff', text) }, { body: MARKS }],
  ],
  secret_whitespace: each('secret', [`${SECRET}\r\n`]),
  secret_decoded: each('secret', [Buffer.from(SECRET, 'hex'), base64(SECRET)]),
  secret_mixup: [
    ...[
      ['5ec2e7', '5ec2e7#PRIVATE', /only up to its #/],
      ['5ec2e7', '5ec2e7 # PRIVATE', /only up to its #/],
      ['', '#PRIVATE', /only up to its #/],
      ['5ec2e7-9', '5ec2e7$PRIVATE_1-9', /without its \$name/],
      ['5ec2e72b$', `5ec2e7$12\${PRIVATE}b$`, /without its \$name/],
    ].map(([signed, secret, said]) => [{ secret: signed }, { secret }, said]),
    ...each('secret', [`"${SECRET}"`, `'${SECRET}'`, `b'${SECRET}'`, `PX_HMAC_SECRET=${SECRET}`, upper(SECRET)]),
    [{ secret: SECRET }, { secret: `"${SECRET}"` }, /here it is in double quotes/],
    ...each('secret', ['', 'undefined', 'None', 'null', '{{hmac_secret}}', '$PX_HMAC_SECRET'], /variable/),
    [{ secret: 'PRIVATE-key' }, {}, /API key/],
    [{ secret: 'PRIVATE/1' }, { url: '/a?monkey=1&key=PRIVATE%2F1' }],
  ],
  hash_misused: each('hash', [
    (key, text) => macOf(text, key),
    (_, text) => sha256(text),
    (key, text) => sha256(key, text),
    (key, text) => sha256(text, key),
    (key, text) => macOf(key, sha256(text)),
    (key, text) => macOf(key, sha256(text).toString('hex')),
    (key, text) => macOf(key, macOf(key, text)),
    (key, text) => macOf(key, base64(macOf(key, text))),
    (key, text) => sha256(macOf(key, text)),
    (key, text) => macOf(sha256(key), text),
    (key, text) => macOf(key, text, text),
  ]),
  message_layout: [
    ...[';', '\n', '\r\n', ' ', '.', ':', '|', ',', '-'].flatMap((mark) => [
      [{ message: (...parts) => parts.join(mark) }],
      [{ message: (...parts) => parts.join(mark) }, { body: '' }],
      [{ message: (ts, url, body) => ts + mark + url + body }],
      [{ message: (ts, url, body) => ts + url + mark + body }],
    ]),
    [{ message: (_, url, body) => url + body }, {}, /left the timestamp out/],
    ...each('message', [(ts, url, body) => url + body + ts, (ts, url, body) => `${ts}POST${url}${body}`]),
  ],
  mac_in_hex: each('mac', [
    (mac) => mac.toString('hex'),
    (mac) => `SHA2-256(stdin)= ${mac.toString('hex')}`,
    (mac) => `${mac.toString('hex')} *stdin`,
    (mac) => base64(`${mac.toString('hex')}\n`),
    (mac) => upper(mac.toString('hex')).match(/../g).join('-'),
  ]),
  base64_form: [
    ...['mac', 'wrap'].flatMap((step) => [
      ...each(step, [(data) => `${base64(data)}\n`, (data) => `${wrapped(base64(data), 76, '\r\n')}\r\n`], /-w0/),
      ...each(step, [(data) => data.toString('base64url'), (data) => base64(data).replaceAll('=', '')]),
      ...each(step, [(data) => `b'${base64(data)}'`, (data) => `b'${base64(data)}\\n'`], /\.decode\(\)/),
      ...each(step, [(data) => encodeURIComponent(base64(data)), (data) => base64(base64(data))]),
    ]),
    ...each('wrap', [(data) => wrapped(base64(data), 64), (data) => wrapped(base64(data), 76, ' ')]),
    [{ wrap: (data) => base64(data).slice(0, 76) }, {}, /only one line/],
    [{ mac: (mac) => `${base64(mac)}\n`, wrap: (data) => `${wrapped(base64(data), 60)}\n` }, {}, /MAC.* also .*header/],
    ...each('mac', [(mac) => mac, (mac) => mac.toString('latin1'), (mac) => mac.toString()], /raw bytes/),
    [{ mac: (mac) => `b'${mac.toString('hex').replace(/../g, '\\x$&')}'` }],
  ],
  envelope_not_encoded: each('wrap', [String]),
  timestamp_in_seconds: each('ts', [Math.floor(TS / 1000)]),
  timestamp_format: [
    [{ ts: `${TS}456` }, {}, /microseconds/],
    [{ ts: `${TS}456789` }, {}, /nanoseconds/],
    ...each('ts', [`${TS + 62_135_596_800_000}4567`, `${TS}4567`], /ticks/),
    ...each('ts', [`${TS}.0`, `${TS}.4568`, `${TS},45`, TS / 1000], /fraction/),
    ...each('ts', [TS + 62_135_596_800_000, '1.58325496731E+12', new Date(TS).toISOString(), '15832549673N']),
  ],
  timestamp_differs: [
    ...each('signedTs', [TS - 1, TS - 37, TS - 1999, TS - 3000], /earlier/),
    ...each('signedTs', [TS + 1, TS + 250], /later/),
    ...each('signedTs', [Math.floor(TS / 1000), `${TS}.0`]),
  ],
  clock_skew: [
    [{ ts: TS - 5 * 3_600_000 - 800 }, {}, /5 hours behind.*5 hours almost exactly.*local time/],
    [{ ts: TS + 3_600_000 - 800 }, {}, /1 hour almost exactly/],
    [{ ts: TS + 5.5 * 3_600_000 }, {}, /5 hours and 30 minutes/],
    ...each('ts', [TS - 600_000, TS - 1.5 * 3_600_000, TS - 24 * 3_600_000], /Set the client's clock/),
  ],
  unknown: [
    [{ secret: 'another' }, {}, /^(?!.*Postman).*"signed"/],
    [{ secret: 'another', mac: (mac) => `${base64(mac)}\n` }, {}, /Also: .*line ends/],
    [{ secret: 'another', mac: (mac) => mac.toString() }],
    [{ secret: 'another', ts: `${TS}.0` }, {}, /Also: .*fraction/],
    ...each('body', ['{"id":"{{id}}","n":1}', '{"id":"PRIVATE","n":2}']),
    ...each('url', [`${SENT.url}&page=2`, `/orders/8?${KEY}`]),
  ],

  'body_whitespace json_escapes': [
    body('{"a": "\\u00f1", "b": 1}', '{"a":"ñ","b":1}'),
    body('{"a":"ñ","b":1}', '{"a": "\\u00f1", "b": 1}'),
    body('{\n    "a": "\\/"\n}', '{"a":"/"}'),
    body('{"a":"&"}', '{"a":"\\u0026"}\n'),
  ],
  'body_line_ends body_whitespace': [body(`${SENT.body}\r\n`, SENT.body)],
  'body_whitespace text_encoding': [body(FLAT, utf16(`\ufeff${FLAT}\r\n`))],
  'prefix_signed url_slash': each('url', [`api/v1${SENT.url}`]),
  'query_omitted url_encoding': [url('/a b', `/a%20b?${KEY}`)],
  'query_omitted url_slash': each('url', ['orders/7']),
  'query_changed url_encoding': [query('at=1%3A2', `at=1:2&${KEY}`)],
  'secret_mixup secret_whitespace': each('secret', [`"${SECRET}"\r`]),
  'base64_form mac_in_hex': [
    [{ mac: (mac) => `(stdin)= ${mac.toString('hex')}\n` }],
    [{ mac: (mac) => mac.toString('hex'), wrap: (data) => wrapped(base64(data), 76) }],
  ],
  'timestamp_differs timestamp_in_seconds': [[{ ts: Math.floor(TS / 1000), signedTs: TS }]],
};

/** One usual mistake in each step, of which any two are found together. */
const USUAL = [
  ['prefix_signed', { url: `/api/v1/a?b=1:2&${KEY}` }],
  ['url_slash', { url: `a?b=1:2&${KEY}` }],
  ['url_encoding', { url: `/a?b=1%3A2&${KEY}` }],
  ['query_changed', { url: '/a?b=1:2' }],
  ['text_encoding', { body: ACCENTS.replace(NOT_ASCII, '?') }],
  ['json_escapes', { body: escaped(ACCENTS, NOT_ASCII) }],
  ['body_stringified', { body: '[object Object]' }],
  ['secret_mixup', { secret: `'${SECRET}'` }],
  ['message_layout', { message: (ts, url, body) => `${ts};${url}${body}` }],
  ['hash_misused', { hash: (key, text) => macOf(text, key) }],
  ['timestamp_differs', { signedTs: TS - 1 }],
  ['base64_form', { mac: (mac) => `${base64(mac)}\n` }],
];

for (const engine of Object.keys(ENGINES)) {
  const { diagnose, verifyRequest } = await load(engine);

  function check(expected, [signed, changes, said = /./]) {
    const sent = { ...SENT, ...changes };
    const header = headerOf({ ...sent, ...signed });
    const request = [sent.secret, `https://h.test/api/v1${sent.url}`, sent.body, header, { now: TS }];
    const about = `signed ${Object.entries(signed).join(' ')}, sent ${Object.entries(changes ?? {}).join(' ')}`;
    assert.throws(() => verifyRequest(...request), about);
    const { valid, causes } = diagnose(...request);
    const codes = causes.map(({ code }) => code).sort();
    assert.deepEqual([valid, codes.join(' '), about], [false, expected, about]);
    assert.match(causes[0].message, said);
    assert.doesNotMatch(JSON.stringify(causes), /PRIVATE|5ec2e7/i);
  }

  describe(`causes (${engine})`, () => {
    for (const [expected, cases] of Object.entries(CASES)) {
      test(expected, () => {
        for (const one of cases) check(expected, one);
      });
    }

    test('any two usual mistakes in different steps', () => {
      const sent = { url: `/a?b=1:2&${KEY}`, body: ACCENTS };
      USUAL.forEach(([code, first], index) => {
        for (const [other, second] of USUAL.slice(index).filter(([, next]) => !(Object.keys(next)[0] in first))) {
          check([code, other].sort().join(' '), [{ ...first, ...second }, sent]);
        }
      });
    });

    test("the benchmark's worst case of 2 kB is searched to the end", () => {
      const [{ code, message }] = diagnose(...WORST_CASES['2 kB']).causes;
      assert.equal(code, 'unknown');
      assert.doesNotMatch(message, /not every mistake was tried/);
    });

    test('remote guesses and pairs are still reached with a body of 2 kB', () => {
      const sent = { url: `/a?b=1:2&${KEY}`, body: `[${Array(55).fill(ACCENTS)}]` };
      for (const [code, signed] of [
        ['timestamp_differs', { signedTs: TS - 300 }],
        ['message_layout', { message: (...parts) => parts.join('\t') }],
        ['json_escapes secret_mixup', { body: escaped(sent.body, NOT_ASCII), secret: `"${SECRET}"` }],
      ]) {
        check(code, [signed, sent]);
      }
    });

    test('a MAC from another hash function is refused, and the error says so', () => {
      const header = headerOf({ ...SENT, hash: (_, text) => createHash('sha1').update(text).digest() });
      assert.throws(() => diagnose(SECRET, '/api/v1', '', header), { code: 'malformed_header', message: /SHA-1/ });
    });
  });
}

test('the manual, the types, the crate and these cases have the same codes', () => {
  const found = (text, pattern) => Array.from(text.matchAll(pattern), ([, code]) => code).sort();
  const source = (path) => readFileSync(join(root, path), 'utf8');
  // signed.test.js has the cases of message_differs.
  const tested = [...Object.keys(CASES).filter((codes) => !codes.includes(' ')), 'message_differs'].sort();
  assert.deepEqual(found(readPage('docs/causes.md').split('have these codes too')[0], /^\| `(\w+)` /gm), tested);
  assert.deepEqual(found(/type CauseCode =[^;]+/.exec(source('pkg-template/library/types.ts'))[0], /'(\w+)'/g), tested);
  const variants = /pub enum CauseCode \{[^}]+/.exec(source('src/diagnose/cause.rs'))[0];
  const inSnakeCase = (name) => name.replace(/\B[A-Z]/g, '_$&').toLowerCase();
  assert.deepEqual(
    found(variants, /^ +(\w+),$/gm)
      .map(inSnakeCase)
      .sort(),
    tested,
  );
});
