// Pastes that hold several requests, and logs: every request is judged or listed.
// Needs: python

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { examples } from '../support/docs.js';
import { BIN, programPath, run, succeed } from '../support/installed.js';
import { base64, headerOver, SECRET, TS } from '../support/oracle.js';
import { seededTest } from '../support/random.js';
import { check, essence, PasteError, readPaste, review } from '../support/reader.js';
import { LOG_CASES } from './log-cases.js';
import { FORMS, prefixed, requestOf } from './pastes.js';

const verify = (input, ...flags) => run([BIN, 'verify', '--request=-', ...flags], { input });

for (const [name, [paste, expected, pattern = /^/]] of Object.entries(LOG_CASES)) {
  test(name, () => {
    const { verdict, words } = check(paste, { now: TS });
    assert.equal(verdict, expected, words);
    assert.match(words, pattern);
  });
}

const UNREADABLE = {
  PowerShell: ({ url, header }) => `Invoke-RestMethod -Uri '${url}' -Headers @{ 'X-PX-Request-ID' = '${header}' }`,
  '.NET': ({ url, header }) =>
    `Method: POST, RequestUri: '${url}', Version: 1.1, Headers:\n{\n  X-PX-Request-ID: ${header}\n}`,
  'a body in a file': ({ url, header }) => `curl '${url}' -H 'X-PX-Request-ID: ${header}' -d @order.json`,
  'a JSON log': ({ url, header }) => JSON.stringify({ request: { url, headers: { 'x-px-request-id': header } } }),
};

seededTest(`a paste with one wrong request among several is never valid`, (pick) => {
  const [bodies, paths] = [
    ['', '{"n":1}', 'a=1'],
    ['/orders?key=k', '/menu', '/orders/7'],
  ];
  let allRight = 0;
  for (let round = 0; round < 600; round++) {
    const right = Array.from({ length: pick([1, 2, 3]) }, () => requestOf({ body: pick(bodies), path: pick(paths) }));
    const reused = { header: pick(right).header };
    const wrong = pick([
      requestOf({ body: '{"n":2}', cause: pick(['body_omitted', 'prefix_signed']) }),
      { ...requestOf({ path: '/refunds' }), ...reused },
      { ...requestOf({ body: '{"n":3}', path: right[0].path }), header: right[0].header },
    ]);
    const texts = right.map((request) => pick(Object.values(FORMS))(request));
    const separator = pick(['\n\n', '\n\n###\n', '\n\nAnd this one:\n\n']);
    if (/^(valid ?)+$/.test(check(texts.join(separator), { now: TS }).verdict)) allRight++;
    texts.splice(pick([0, 1, 2, 3]), 0, pick(Object.values({ ...FORMS, ...UNREADABLE }))(wrong));
    const paste = pick([String, (text) => prefixed('> ', text)])(texts.join(separator));
    assert.doesNotMatch(check(paste, { now: TS }).verdict, /^(valid ?)+$/, paste);
  }
  assert.ok(allRight > 570, `without the wrong request, ${allRight} were valid`);
});

test("Python's own debug log is read as the server read the request", async (t) => {
  const { origin, seen, close } = await startChecker();
  t.after(close);
  const program = `${examples('docs/refused.md', 'python')[0]}
import sys
bodies = [None, b"{}", "it's \\"ñ\\" 🌮".encode(), bytes(range(256)), b"it's", rb"\\r\\n [\\n] \\x41", b"0\\r\\n\\r\\n", b"a" * 70000]
for index, body in enumerate(bodies + [iter([b"one", b"\\xff\\r\\n0\\r\\n"])]):
    connection = http.client.HTTPConnection(sys.argv[1])
    connection.request("POST" if body else "GET", f"/api/v1/{index}?q='", body, {"X-PX-Request-ID": "abc"})
    connection.getresponse().read()`;
  const { stdout } = await succeed([programPath('python'), '-X', 'utf8', '-c', program, new URL(origin).host]);
  assert.equal(seen.length, 9);
  assert.deepEqual(readPaste(stdout).map(essence), seen.map(essence));
});

seededTest('a damaged wire log is read or refused, and never crashes', (pick) => {
  const request = requestOf({ body: '{\n"ñ": 1}' });
  const samples = [FORMS["Python's debug log"](request), FORMS["Apache's wire log"](request)];
  const edits = [
    ...'\'"\\[]\n\r\0 b',
    '\\x',
    '\\u12',
    '[0x',
    '[\\n]',
    '\\r\\n',
    'Transfer-Encoding: chunked\\r\\n',
    '',
  ];
  let read = 0;
  for (let round = 0; round < 3000; round++) {
    let text = pick(samples);
    for (let count = pick([1, 2, 6]); count > 0; count--) {
      const at = pick([...Array(text.length).keys()]);
      text = text.slice(0, at) + pick(edits) + text.slice(at + pick([0, 1, 8]));
    }
    try {
      read += Math.sign(readPaste(text).length);
    } catch (error) {
      assert.ok(error instanceof PasteError, `${JSON.stringify(text)}: ${error.stack}`);
    }
  }
  assert.ok(read > 1000 && read < 3000, `${read}`);
});

const entry = (path, secret, signedPath = path, more = {}) => ({
  startedDateTime: new Date(TS).toISOString(),
  request: {
    method: 'GET',
    url: `https://h.test/api/v1${path}`,
    headers: [{ name: 'X-PX-Request-ID', value: headerOver(secret, signedPath, '', TS) }],
  },
  ...more,
});
const har = (entries) => JSON.stringify({ log: { entries } });
const many = (make) => Array.from({ length: 50 }, (_, index) => make(`/${index}?key=k`));

test('if no signature matches, the secret is named and the search stops', async () => {
  const wrongSecret = har(many((path) => entry(path, 'another')));
  const { reports } = review(SECRET, readPaste(wrongSecret), {});
  assert.equal(reports.filter(({ isSkipped }) => isSkipped).length, 48);
  const { status, stdout } = await verify(wrongSecret);
  assert.deepEqual([status, stdout.split('\n').length < 15], [1, true]);
  assert.match(stdout, /^50 API calls: 50 not valid.\n.*the secret is the likely cause/);
});

test('the search also stops for calls that the paste shows inexactly', () => {
  const inexact = (path) => {
    const { request, ...rest } = entry(path.split('?')[0], 'another');
    return { ...rest, request: { ...request, queryString: [{ name: 'q', value: 'a b' }] } };
  };
  const { reports, summary } = review(SECRET, readPaste(har([...many(inexact), entry('/a', 'another')])), {});
  assert.equal(reports.filter(({ isSkipped }) => isSkipped).length, 49);
  assert.match(summary.join('\n'), /1 not valid, 50 not checked.\n.*the secret is the likely cause/);
});

test('in a short paste every call is searched, so a later mistake clears the secret', () => {
  const calls = readPaste(har([entry('/a', 'another'), entry('/b', 'another'), entry('/c?d', SECRET, '/c')]));
  const { reports, summary } = review(SECRET, calls, {});
  assert.deepEqual([reports[2].causes[0].code, summary.length], ['query_omitted', 1]);
  assert.match(review(SECRET, calls.slice(0, 2), {}).summary[1], /the secret is the likely cause/);
});

test('a header that was made without the secret does not clear the secret', () => {
  for (const key of ['', 'undefined']) {
    const calls = readPaste(har([entry('/a', 'another'), entry('/b', 'another'), entry('/c', key)]));
    const { reports, summary, isSecretRight } = review(SECRET, calls, {});
    assert.deepEqual([reports[2].causes[0].code, isSecretRight], ['secret_mixup', false]);
    assert.match(reports[0].causes[0].message, /or has a different secret/);
    assert.match(summary[1], /the secret is the likely cause/);
  }
  const allUnset = har(many((path) => entry(path, 'undefined')));
  assert.equal(check(allUnset).verdict, many(() => 'secret_mixup').join(' '));
});

test('a mistake that all calls share is still named, and one match clears the secret', () => {
  assert.equal(
    check(har(many((path) => entry(path, SECRET, `/api/v1${path}`)))).verdict,
    many(() => 'prefix_signed').join(' '),
  );
  const mixed = [
    ...many((path) => entry(path, 'another')).slice(0, 3),
    entry('/a?b', SECRET, '/a'),
    entry('/a', SECRET),
  ];
  assert.equal(check(har(mixed)).verdict, 'unknown unknown unknown query_omitted valid');
});

test("another service's calls are set apart, and the refused request comes first", async () => {
  const own = { request: { method: 'GET', url: 'https://shop.test/api/v1/session', headers: [] } };
  const fine = await verify(har([own, entry('/a', SECRET)]), '--json');
  const { valid, requests, otherService } = JSON.parse(fine.stdout);
  assert.deepEqual(
    [fine.status, valid, requests.length, otherService],
    [0, true, 1, [{ method: 'GET', target: '/api/v1/session' }]],
  );
  assert.equal((await verify(har([own]))).status, 1);

  const refused = entry('/c?d', SECRET, '/c', { response: { status: 401 } });
  const { stdout } = await verify(har([own, entry('/a', SECRET), entry('/b?d', SECRET, '/b'), refused]));
  assert.match(stdout, /^3 API calls: 1 valid, 2 not valid. Not counted: 1 unsigned call.*\n4\. GET \/api\/v1\/c/);
});

test('old requests that match have their own count, below the wrong one', async () => {
  const wrong = requestOf({ body: '{}', cause: 'body_omitted' });
  const { stdout } = await verify([requestOf(), requestOf({ path: '/b' }), wrong].map(FORMS.curl).join('\n'));
  assert.match(stdout, /^3 API calls: 1 not valid, 2 signed correctly but with the time not checked.\n3\. .*--now/s);
});

test('what cannot be read ends with the way out', async () => {
  for (const paste of [
    UNREADABLE['.NET'](requestOf()),
    `${FORMS.curl(requestOf())}\n${UNREADABLE.PowerShell(requestOf())}`,
  ])
    assert.match((await verify(paste)).output, /--header HEADER --body TEXT/);
});

test("Java's byte array is named, and Postman is mentioned only if it sent the request", () => {
  for (const header of [base64(`${TS};[B@1a2b3c`), '[B@1a2b3c4d'])
    assert.match(check(FORMS.HAR({ ...requestOf(), header }), { now: TS }).words, /how Java prints a byte/);
  const unexplained = FORMS.curl(requestOf({ cause: 'unknown' }));
  assert.doesNotMatch(check(unexplained).words, /Postman/);
  assert.match(
    check(`${unexplained} -H 'User-Agent: PostmanRuntime/7.56.1'`).words,
    /Postman script, that may be the cause: it signs the body as it is typed/,
  );
});
