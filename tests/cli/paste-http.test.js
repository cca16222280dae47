// Raw HTTP requests and HAR files, and damage to every form of paste.

import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { listen } from '../support/checker.js';
import { expectedHeader } from '../support/oracle.js';
import { seededTest } from '../support/random.js';
import { send } from '../support/raw-http.js';
import { check, essence, PasteError, readPaste } from '../support/reader.js';

const HEAD = 'POST /api/v1/a?key=PRIVATE HTTP/1.1\nHost: h.test\nX-PX-Request-ID: abc\n';
const WRONG = expectedHeader('another', '/api/v1/a');
const bodyOf = (paste) => `${Buffer.from(readPaste(paste)[0].interpretations[0].body)}`;
const har = (...requests) =>
  JSON.stringify({
    log: {
      entries: requests.map((more) => ({ request: { method: 'POST', url: 'https://h.test/api/v1/a', ...more } })),
    },
  });

seededTest('a capture of the wire is read as the server read it, with a length or in chunks', async (pick, t) => {
  let wire;
  const server = createServer((request, response) => request.resume().on('end', () => response.end()));
  server.on('connection', (socket) => socket.on('data', (piece) => wire.push(piece)));
  const { origin, close } = await listen(server);
  t.after(close);
  const pieces = [
    'a',
    ' ',
    '\r',
    '\n',
    '\r\n',
    '0\r\n\r\n',
    '\0',
    '\xff',
    '\xc3\xb1',
    '\xef\xbb\xbf',
    '\nHTTP/1.1 200 OK',
  ];
  for (let round = 0; round < 200; round++) {
    wire = [];
    const body = Buffer.from(Array.from({ length: pick([1, 2, 5, 30]) }, () => pick(pieces)).join(''), 'latin1');
    const headers = { 'x-px-request-id': 'abc', ...pick([{}, { 'transfer-encoding': 'chunked' }]) };
    const target = `/api/v1/${pick(['a', '../a', 'a?', 'a?b=%2f&c=[1]'])}`;
    await send(origin, target, { body, headers });
    assert.deepEqual(readPaste(Buffer.concat(wire)).map(essence), [essence({ method: 'POST', target, body, headers })]);
  }
});

test('Content-Length shows which line ends were sent, whatever copying did to them', () => {
  for (const sent of ['{\n"ñ": 1\n}', '{\r\n"ñ": 1\r\n}', '{}\n', '{}\r\n', '{}']) {
    const text = `${HEAD}Content-Length: ${Buffer.byteLength(sent)}\n\n${sent}`;
    for (const end of ['\n', '\r\n']) assert.equal(bodyOf(text.replace(/\r?\n/g, end)), sent);
  }
  assert.equal(bodyOf(`${HEAD}Content-Length: 2\n \n{}\n \nHTTP/1.1 401 Unauthorized\nA: b\n\nno`), '{}');
  assert.equal(bodyOf(`\`\`\`http\n${HEAD}Content-Length: 2\n\nñ \n\`\`\``), 'ñ');
  // The last line end may be an editor's, and so make up for a byte that copying has lost.
  const bodies = readPaste(`${HEAD}Content-Length: 4\n\n{\n}\n`)[0].interpretations.map(
    ({ body }) => `${Buffer.from(body)}`,
  );
  assert.deepEqual(bodies, ['{\n}\n', '{\r\n}']);
  const [unmeasured] = readPaste(`\n${HEAD}\n{ }\n`);
  assert.deepEqual([essence(unmeasured).body, unmeasured.url], ['{ }', 'https://h.test/api/v1/a?key=PRIVATE']);
  assert.match(unmeasured.interpretations[0].notes[0], /no Content-Length/);
});

test("a header's own faults are kept", () => {
  for (const value of [`${'a'.repeat(76)}\ndef=`, "b'abc'", '"abc"', 'abc-_']) {
    assert.deepEqual(readPaste(HEAD.replace('abc', value))[0].signatures, [value]);
    assert.deepEqual(readPaste(har({ headers: [{ name: 'x-px-request-id', value }] }))[0].signatures, [value]);
  }
  assert.deepEqual(readPaste("curl /api/v1/a -H 'X-PX-Request-ID: abc\n'")[0].signatures, ['abc\n']);
});

test('a HAR file gives its API calls, and says which have lost their body', () => {
  const calls = readPaste(
    har(
      { url: 'https://h.test/logo.png' },
      { url: 'https://stats.test/?page=/api/v1/a' },
      { method: 'OPTIONS' },
      { postData: { text: '/wA=', encoding: 'base64' } },
      { bodySize: 9 },
      { headers: [{ name: 'content-length', value: '9' }], postData: { text: 'cut' } },
    ),
  );
  assert.deepEqual(
    calls.map((call) => call.problem?.match(/body.*/)[0] ?? essence(call).body),
    ['\xff\0', 'body.', 'body at its stated length of 9 bytes.'],
  );
});

test('bad input is an error that names the cause', () => {
  for (const [paste, reason] of [
    [' \n', /could not find a URL/],
    ['PRIVATE', /could not find a URL/],
    [Buffer.from("curl /api/v1 -d '\xf1'", 'latin1'), /could not find UTF-8/],
    [`${HEAD}Content-Length: 9\n\n{}`, /body at its stated length of 9 bytes/],
    [`${HEAD}Content-Length: 1\n\n{}`, /length of 1 byte\./],
    [`${HEAD}Transfer-Encoding: chunked\n\n{}`, /could not find the request's body/],
    [har({}).slice(0, -1), /not valid JSON/],
    ['{"log":1}', /could not find a URL/],
    [har({ method: 5 }), /Entry 1/],
    [har({ bodySize: 1 }), /could not find the request's body/],
    [new Uint8Array(32 * 2 ** 20 + 1), /over 32 MiB/],
  ]) {
    const { verdict, words } = check(typeof paste === 'string' ? paste.replace('abc', WRONG) : paste);
    assert.deepEqual([verdict, reason.test(words)], ['none', true], `${reason}: ${words}`);
  }
});

seededTest('a damaged paste is read, or refused in words that quote nothing', (pick) => {
  const samples = [
    `curl -sX POST 'https://h.test/api/v1/a?key=PRIVATE' \\\n -H "X-PX-Request-ID: abc" --data-raw $'\\xf1PRIVATE' | jq`,
    'curl ^"https://h.test/api/v1/a?key=PRIVATE^" ^\n -d ^"^{^\\^"PRIVATE^\\^"^}^"',
    'curl.exe "https://h.test/api/v1/a" -G --data-urlencode "a=""PRIVATE\\""',
    `${HEAD}Content-Length: 7\n\nPRIVATE`,
    `${HEAD}Transfer-Encoding: chunked\r\n\r\n7\r\nPRIVATE\r\n0\r\n\r\n`,
    'PS C:\\> curl.exe https://h.test/api/v1/a `\n -d \'"PRIVATE"\'',
    `> ${HEAD.replaceAll('\n', '\n> ')}\n> {"PRIVATE":1}\nThanks`,
    'POST https://h.test/api/v1/a: {\n "Request Headers": { "a": ["b"] },\n "Request Body": "PRIVATE"\n}',
    har({ headers: [{ name: 'content-length', value: '7' }], postData: { text: 'PRIVATE' } }),
  ];
  const marks = [
    ...'\'"\\^`$%&|;<>(){}[]#:,=@- \t\r\n\0ñ\ud800',
    '$(',
    '${',
    "$'",
    '<<',
    'null',
    '\\U7fffffff',
    'if ',
    '',
  ];
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 10_000; round++) {
    let text = pick(samples);
    for (let edits = pick([1, 1, 2, 6]); edits > 0; edits--) {
      const at = pick([...Array(text.length + 1).keys()]);
      text = text.slice(0, at) + pick(marks) + text.slice(at + pick([0, 0, 1, 8]));
    }
    try {
      const calls = readPaste(pick([text, Buffer.from(text)]));
      assert.doesNotMatch(
        calls
          .flatMap(({ problem, whyIncomplete, interpretations }) => [
            problem,
            whyIncomplete,
            ...interpretations.flatMap(({ doubt, notes }) => [doubt, notes]),
          ])
          .join(),
        /PRIV/,
      );
      outcomes.read++;
    } catch (error) {
      assert.ok(
        error instanceof PasteError && !error.message.includes('PRIV'),
        `${JSON.stringify(text)}: ${error.stack}`,
      );
      outcomes.refused++;
    }
  }
  assert.ok(outcomes.read > 2000 && outcomes.refused > 2000, JSON.stringify(outcomes));
});

test('deep nesting is refused, and does not crash', () => {
  for (const opening of ['$(', '( ', '{ ', '"${a:-', '`', 'if ']) {
    assert.throws(() => readPaste(`curl /api/v1/a -d x; ${opening.repeat(10_001)}`), PasteError, opening);
  }
});
