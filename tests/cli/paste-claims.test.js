// The checker states only what is proved: a right request is never "not valid", and a refused one is never set aside.
// Needs: curl, python

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { examples } from '../support/docs.js';
import { BIN, programPath, project, run, succeed } from '../support/installed.js';
import { expectedHeader, headerOver, SECRET, TS } from '../support/oracle.js';
import { seededTest } from '../support/random.js';
import { check } from '../support/reader.js';
import { ANSWER, FORMS, requestOf } from './pastes.js';

const { curl, raw, HAR, "a browser's curl for cmd": curlForCmd } = FORMS;
const SAFARI = 'Mozilla/5.0 (Macintosh) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/26.0 Safari/605.1.15';
const FIREFOX = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';

const entryOf = (request, more) => ({ ...JSON.parse(HAR(request)).log.entries[0], ...more });
const harOf = (...entries) => JSON.stringify({ log: { entries } });
const unsignedEntry = (url, status, method = 'GET') => ({ request: { method, url }, response: { status } });
const withoutLength = ({ request }) => ({
  ...request,
  headers: request.headers.filter(({ name }) => name !== 'Content-Length'),
});

/** As Safari and Firefox write a body: each UTF-16 code unit outside ASCII is an escape. */
function escapedCurl({ method, url, header, body }, userAgent) {
  const escapeUnit = (unit) => {
    const hex = unit.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`;
  };
  const data = body && ` --data-raw $'${body.replace(/[^ -~]|['\\]/g, escapeUnit)}'`;
  return `curl '${url}' -X ${method} -H 'User-Agent: ${userAgent}' -H 'X-PX-Request-ID: ${header}'${data}`;
}

/** Each copies a request, and loses what that source loses. */
const SOURCES = {
  ...FORMS,
  "Safari's curl": (request) => escapedCurl(request, SAFARI),
  "Safari's curl, trimmed": (request) => escapedCurl(request, 'x'),
  "Safari's HTTP request": (request) =>
    raw({ ...request, path: '/orders' }).replace('Host:', `User-Agent: ${SAFARI}\nHost:`),
  "Firefox's curl": (request) => escapedCurl({ ...request, body: request.body.split('\r\n').at(-1) }, FIREFOX),
  "a browser's curl for cmd": (request) =>
    curlForCmd({ ...request, body: request.body.replace(/\r\n/g, '\n').replace(/[^ -~\n]/g, ' ') }),
  'a HAR file with a hidden key': (request) => HAR(request).replace('key=k', 'key=REDACTED'),
  'a HAR file with a cut body': (request) => {
    const cut = withoutLength(entryOf({ ...request, body: request.body.slice(0, -1) }));
    return harOf({ request: { ...cut, bodySize: Buffer.byteLength(request.body) } });
  },
};

function randomBody(pick) {
  const value = { note: pick(['a', 'a b', 'ñ', 'Joe’s 🌮', '**** 4242']), items: [pick([1, {}])] };
  const json = JSON.stringify(value, null, pick(['', '\t', ' ', '  ']));
  const text = pick([json, json, json, '{}', '', 'id=taco&note=a+b', 'a\tb é']);
  return (text + (text && pick(['', '', '\n']))).replaceAll('\n', pick(['\n', '\r\n']));
}

const isUnblamed = ({ verdict }) => /^((valid|none) ?)+$/.test(verdict);
const isValid = ({ verdict }) => /^(valid ?)+$/.test(verdict);

seededTest(`no source makes a right request "not valid", or hides a refused one`, (pick) => {
  let valid = 0;
  for (let round = 0; round < 400; round++) {
    const [name, request] = [pick(Object.keys(SOURCES)), requestOf({ body: randomBody(pick) })];
    const paste = SOURCES[name](request);
    const result = check(paste, { now: TS });
    assert.ok(isUnblamed(result), `${name}: ${JSON.stringify({ paste, ...result })}`);
    if (isValid(result)) valid++;

    const url = pick(['https://other.test/api/v1/a', 'https://me:pw@h.test/api/v1/a', 'https://H.test.:443/api/v1/a']);
    const refused = pick([
      harOf(unsignedEntry(pick([url, 'https://other.test/orders']), pick([401, 403]), pick(['GET', 'OPTIONS']))),
      `curl '${url}'\n${ANSWER}`,
      `This one gets a 401:\ncurl '${url}'`,
    ]);
    const both = pick([
      [paste, refused],
      [refused, paste],
    ]).join('\n\n###\n');
    assert.ok(!isValid(check(both, { now: TS })), both);
  }
  assert.ok(valid > 200, `only ${valid} were valid`);
});

seededTest(`real curl and Python never get a right request blamed`, async (pick, t) => {
  const { origin, seen, close } = await startChecker();
  t.after(close);
  const url = `${origin}/api/v1/orders?key=k`;
  const bodies = Array.from({ length: 12 }, () => randomBody(pick));
  for (const body of bodies) {
    const header = `X-PX-Request-ID: ${expectedHeader(SECRET, url, body, Date.now())}`;
    const flags = [pick(['-v', '--trace-ascii /dev/stderr']), pick(['', "-H 'Transfer-Encoding: chunked'"])].join(' ');
    const command = `curl -s ${flags} '${url}' -H '${header}' --data-binary '${body}'`;
    const { stderr } = await succeed(
      ['sh', '-c', `${command.replace('curl', programPath('curl'))} 2>log; cat log >&2`],
      { cwd: project() },
    );
    for (const paste of [stderr, `${command}\n${stderr}`]) {
      const result = check(paste);
      assert.ok(isUnblamed(result), JSON.stringify({ paste, ...result }));
      assert.doesNotMatch(result.words, /no body|chunks|cut short/);
    }
  }

  const program = `${examples('docs/refused.md', 'python')[0]}
import json, sys
from concurrent.futures import ThreadPoolExecutor
def send(case):
    connection = http.client.HTTPConnection(sys.argv[1])
    connection.request("POST", case["path"], case["body"].encode(), {"X-PX-Request-ID": case["header"]})
    connection.getresponse().read()
sys.setswitchinterval(1e-6)
list(ThreadPoolExecutor(8).map(send, json.load(sys.stdin)))`;
  const cases = Array.from({ length: 120 }, (_, at) => {
    const [path, body] = [`/api/v1/orders/${at}`, pick(bodies).replace('"a', `"${at % 10}`)];
    return { path, body, header: expectedHeader(SECRET, path, body, Date.now()) };
  });
  const python = [programPath('python'), '-u', '-X', 'utf8', '-c', program, new URL(origin).host];
  const { stdout } = await succeed(python, { input: JSON.stringify(cases) });
  assert.deepEqual(
    seen.map(({ valid }) => valid),
    Array(132).fill(true),
  );
  const result = check(stdout, { now: Date.now() });
  assert.ok(isUnblamed(result), result.verdict);
  assert.ok(result.verdict.split(' ').length >= cases.length, 'each request is listed');
});

test('a real mistake in exact bytes is still named, whatever the source', () => {
  const indented = '{\n  "n": "ñ"\n}';
  for (const [source, body, cause] of [
    ["Safari's curl", indented, 'body_whitespace'],
    ["Safari's curl", indented, 'unknown'],
    ["Firefox's curl", indented, 'unknown'],
    ["a browser's curl for cmd", '{\n  "n": 1\n}', 'body_whitespace'],
    ["a browser's curl for cmd", '{"n":1}', 'unknown'],
    ['a HAR file with a hidden key', indented, 'query_omitted'],
    ['a HAR file with a cut body', indented, 'body_omitted'],
    ['curl', '{"n":"Joe’s"}', 'unknown'],
  ])
    assert.equal(check(SOURCES[source](requestOf({ body, cause })), { now: TS }).verdict, cause, source);
});

test('a copy that could hide a mistake is not called valid', () => {
  const withoutQuery = SOURCES["Safari's HTTP request"](requestOf({ cause: 'query_omitted' }));
  assert.match(check(withoutQuery, { now: TS }).words, /leaves out the query/);
  const withoutBody = `${escapedCurl(requestOf({ method: 'DELETE' }), FIREFOX)} -H 'Content-Type: application/json'`;
  assert.match(check(withoutBody, { now: TS }).words, /no body for DELETE/);
});

test("a refused call to another host is listed, with a note that it may be another service's", () => {
  const right = entryOf(requestOf());
  const { verdict, words } = check(harOf(right, unsignedEntry('https://other.test/api/v1/a', 401)), { now: TS });
  assert.equal(verdict, 'valid malformed_header');
  assert.match(words, /may be a call to another service/);
  assert.equal(check(harOf(right, unsignedEntry('https://other.test/api/v1/a', 200)), { now: TS }).verdict, 'valid');
  for (const host of ['me:pw@h.test', '$HOST'])
    assert.equal(
      check(`${curl(requestOf())}\n\ncurl "https://${host}/api/v1/a"`, { now: TS }).verdict,
      'valid malformed_header',
    );
});

test('a repeated --header is a repeated header', async () => {
  const { url, header } = requestOf();
  const verify = (...headers) => run([BIN, 'verify', url, `--now=${TS}`, ...headers.map((each) => `--header=${each}`)]);
  for (const headers of [
    [header, 'bad'],
    ['X-PX-Request-ID: bad', header],
    [header, header],
  ])
    assert.match((await verify(...headers)).stdout, /^not valid\nmalformed_header: .*more than once/);
  assert.equal((await verify('Accept: */*', header)).stdout, 'valid\n');
});

test('a threaded log in which every request was accepted is valid at any later time', () => {
  const [one, other] = ['/a', '/b'].map((path) => FORMS["Python's debug log"](requestOf({ path })));
  const reply = (status) => `reply: 'HTTP/1.1 ${status}\\r\\n'`;
  assert.equal(check([one, other, reply(200), reply(200)].join('\n')).verdict, 'valid valid');
  assert.equal(check([one, other, reply(200), reply(401)].join('\n')).verdict, 'time_not_checked time_not_checked');
});

test('what cannot be read gets no reason that could be false', () => {
  const request = requestOf({ body: '{"n":1}' });
  const [head] = raw(request).split('\n\n');
  const axiosDump = `_header: '${head.replaceAll('\n', "\\r\\n' +\n  '")}\\r\\n' +\n  '\\r\\n',`;
  const withVariable = FORMS['curl -v'](request).replace(request.header, () => `'"$SIG"'`);
  for (const paste of [axiosDump, withVariable, Buffer.from('RIFF\0\0\xff\xffWEBP', 'latin1')])
    assert.match(check(paste).words, /^In this paste, px-hmac could not find [^.]*\.$/);
  assert.match(check(curl(request).replace(/--data-raw.*/, '-d @a.json')).words, /drops the file's line ends/);

  const webhook = JSON.stringify({
    request: { method: 'GET', url: 'https://a.test', headers: [{ name: 'a', value: 'b' }] },
  });
  assert.equal(check(raw(requestOf({ body: webhook })), { now: TS }).verdict, 'valid');
});

test('signed text is compared only in a form that reproduces the header', async () => {
  const body = '{\n"n":"José 🌮","tip":4.5}';
  const text = `${TS}/orders?key=k${body}`;
  const paste = curl({
    ...requestOf({ body: body.replace('4.5', '4.50') }),
    header: headerOver(SECRET, '/orders?key=k', body, TS),
  });
  const hex = (character) => Buffer.from(character).toString('hex').replace(/../g, '\\x$&');
  const unicode = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const verify = async (signed) =>
    (
      await run([BIN, 'verify', '--request=-', `--now=${TS}`, '--explain', '--signed-file=signed'], {
        input: paste,
        cwd: project({ signed }),
      })
    ).stdout;
  for (const signed of [
    text,
    `message: ${text}\n`,
    `'${text}'`,
    `${text}\n`.replaceAll('\n', '\r\n'),
    `\ufeff${text}\n`,
    `message = ${JSON.stringify(text)};`,
    JSON.stringify({ signed: text, level: 'info' }).replace(/[^ -~]/g, unicode),
    `b'${text.replace('\n', '\\n').replace(/[^ -~]/gu, hex)}'`,
  ])
    assert.match(await verify(signed), /message_differs: .*\nyou signed +"4.5"\nyou sent +"4.50"\n$/s, signed);
  assert.match(
    await verify(text.replace('é', '?')),
    /^not valid\nunknown: (?!.*you signed).*does not reproduce the header/s,
  );
});

test('an unexplained request does not cast doubt on a secret that another request proves', () => {
  const unexplained = { ...requestOf({ path: '/b' }), header: headerOver(SECRET, '/c', '', TS) };
  assert.match(check(curl(unexplained), { now: TS }).words, /different secret/);
  assert.match(check(`${curl(requestOf())}\n${curl(unexplained)}`, { now: TS }).words, /the secret is right/);
});
