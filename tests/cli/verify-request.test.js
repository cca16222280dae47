// verify --request, and what verify says beside its verdict.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { savedForms } from '../support/files.js';
import { BIN, project, run } from '../support/installed.js';
import { base64, expectedHeader, headerOver, macOf, SECRET, TS } from '../support/oracle.js';

const [PATH, BODY] = ['/orders?key=PRIVATE', '{"name":"Jalapeño PRIVATE"}'];
const URL_ = `https://h.test/api/v1${PATH}`;
const RIGHT = expectedHeader(SECRET, URL_, BODY);

const curl = (header, body = BODY) => `curl '${URL_}' \\\n  -H 'X-PX-Request-ID: ${header}' \\\n  --data-raw '${body}'`;
const raw = (header) =>
  `POST /api/v1${PATH} HTTP/1.1\nX-PX-Request-ID: ${header}\nContent-Length: ${Buffer.byteLength(BODY)}\n\n${BODY}`;
const entry = (value, more) => ({
  startedDateTime: new Date(TS).toISOString(),
  request: { method: 'POST', url: URL_, headers: [{ name: 'x-px-request-id', value }], postData: { text: BODY } },
  ...more,
});
const har = (...entries) => JSON.stringify({ log: { entries } }, null, 2);

const verify = (input, ...flags) => run([BIN, 'verify', '--request', '-', ...flags], { input });
const verifyThen = (input, ...flags) => verify(input, `--now=${TS}`, ...flags);

test('each form gives the same verdict however its file was saved', async () => {
  for (const text of [curl(RIGHT), raw(RIGHT), har(entry(RIGHT))]) {
    for (const [name, request] of savedForms(text)) {
      const { status, output } = await run([BIN, 'verify', '--request=request', `--now=${TS}`], {
        cwd: project({ request }),
      });
      assert.deepEqual([status, output], [0, 'valid\n'], `${text.slice(0, 4)}, ${name}`);
    }
  }
});

test('a HAR file gets a verdict for each call, at the time of that call', async () => {
  const refusedLater = {
    response: { status: 401, headers: [{ name: 'Date', value: new Date(TS + 900_000).toUTCString() }] },
  };
  const lost = { request: { method: 'PUT', url: URL_, bodySize: 5 } };
  const file = har(entry(RIGHT), entry(headerOver(SECRET, PATH, '', TS)), entry(RIGHT, refusedLater), lost);
  const { status, stdout } = await verify(file);
  assert.equal(status, 1);
  assert.deepEqual(stdout.match(/^\d.*|^ +(?!note)\w+/gm), [
    '4 API calls: 1 valid, 1 not valid, 1 signed correctly but out of date, 1 not checked.',
    '3. POST /api/v1/orders?key=***: the signature matches, but is not valid at this time',
    '   clock_skew',
    '2. POST /api/v1/orders?key=***: not valid',
    '   body_omitted',
    '4. PUT /api/v1/orders?key=***: not checked',
    '   not_checked',
    '1. POST /api/v1/orders?key=***: valid',
  ]);
  const long = await verify(har(...Array(99).fill(entry(RIGHT)), entry('x')));
  assert.deepEqual(long.stdout.match(/^\d+/gm), ['100', '100']);
  const json = (await verify(file, '--json')).stdout;
  const { valid, requests } = JSON.parse(json);
  assert.deepEqual([valid, ...requests.map((request) => request.valid)], [false, true, false, false, false]);
  assert.doesNotMatch(stdout + json, /PRIVATE/);
});

test('a note says when copying may have changed the body', async () => {
  for (const [end, name] of [
    ['\n', 'LF'],
    ['\r\n', 'CRLF'],
  ]) {
    const savedOnWindows = curl(expectedHeader(SECRET, URL_, `{${end}}`), '{\n}').replaceAll('\n', '\r\n');
    assert.match((await verifyThen(savedOnWindows)).stdout, new RegExp(`^valid\nnote: .* checked with ${name},`));
  }
  assert.match(
    (await verifyThen(curl(expectedHeader(SECRET, URL_, '{\r\n}'), '{\n}'))).stdout,
    /^not valid\nbody_line_ends/,
  );
  const fromFirefox = (body) => `${curl(RIGHT, body)} -X POST -H 'User-Agent: Mozilla/5.0 Firefox/140.0'`;
  assert.match((await verifyThen(fromFirefox('}'))).stderr, /Firefox copies only/);
  assert.equal((await verifyThen(fromFirefox(BODY))).stdout, 'valid\n');
  assert.match((await verifyThen(curl('{{signature}}'))).stderr, /This has a \{\{variable/);
});

test("--explain shows the message at the header's own timestamp, and --signed finds the difference", async () => {
  const [ts, signed] = [TS - 5, `${TS - 5}${PATH}${BODY.replace('name', 'nome')}`];
  const header = base64(`${ts};${base64(macOf(SECRET, signed))}`);
  const { stdout } = await verifyThen(curl(header), '--explain');
  assert.ok(stdout.includes(`\nexpected    ${JSON.stringify(`${ts}${PATH}${BODY}`)}\n`), stdout);
  assert.match(stdout, new RegExp(`^not valid\nunknown: .*\nnote: .*--signed.*\nenvelope +"${ts};`));

  const cwd = project({ signed, body: BODY });
  for (const args of [
    [URL_, '--body-file=body', '--header', header, '--signed-file=signed'],
    ['--request=-', '--signed', signed],
  ]) {
    const result = await run([BIN, 'verify', `--now=${TS}`, ...args], { cwd, input: har(entry(RIGHT), entry(header)) });
    assert.match(result.stdout, /message_differs: .*byte 3 of the body/);
    assert.doesNotMatch(result.stdout, /PRIVATE/);
  }
  assert.match((await verify(har(entry(RIGHT), entry(RIGHT)), '--signed', signed)).stderr, /timestamp of any of these/);
});

test('a header may come with what surrounds it, and keeps its own faults', async () => {
  const check = async (header) =>
    (await run([BIN, 'verify', URL_, `--body=${BODY}`, `--now=${TS}`, `--header=${header}`])).stdout;
  for (const form of [
    '"%"',
    "  -H 'X-PX-Request-ID: %' \\",
    '-H ^"x-px-request-id: %^" ^',
    '"X-PX-Request-ID": "%",',
    'x-px-request-id\n%',
  ]) {
    assert.equal(await check(form.replace('%', RIGHT)), 'valid\n', form);
  }
  for (const sloppy of [`b'${RIGHT}'`, RIGHT.replace(/=+$/, ''), RIGHT.replace(/.{76}/, '$&\n')]) {
    assert.match(await check(`X-PX-Request-ID: ${sloppy}`), /^not valid\nbase64_form/, sloppy);
  }
});

test('an old header is first said to match, --now takes a date, and seconds get a warning', async () => {
  const old = await verify(curl(RIGHT));
  assert.deepEqual([old.status, /^the signature matches.*\ntime_not_checked/.test(old.stdout)], [3, true]);
  for (const now of ['2020-03-03T17:02:47.310Z', '2020-03-03 12:02-05:00']) {
    assert.equal((await verify(curl(RIGHT), `--now=${now}`)).output, 'valid\n');
  }
  const local = await run([BIN, 'verify', '--request=-', '--now=2020-03-04T02:02'], {
    input: curl(RIGHT),
    env: { TZ: 'Asia/Tokyo' },
  });
  assert.deepEqual([local.stdout, /no time zone/.test(local.stderr)], ['valid\n', true]);
  assert.match((await verify(curl(RIGHT), '--now=1583254967')).stderr, /--now looks like seconds/);
  assert.match((await run([BIN, 'sign', URL_, '--timestamp=1583254967'])).stderr, /--timestamp looks like seconds/);
});

test('what cannot be checked exits with 2, names the cause, and quotes nothing', async () => {
  for (const [input, cause, ...flags] of [
    [`${curl(RIGHT)} -d "$PRIVATE"`, /The body .* shell fills in/],
    [Buffer.alloc(33 * 2 ** 20), /over 32 MiB/],
    ['', /once, with no URL/, URL_],
    ['', /only one option can read stdin/, '--signed-file=-'],
    ['', /not both/, '--signed=PRIVATE', '--signed-file=PRIVATE'],
    ['', /--now must be/, '--now=2026-02-30'],
  ]) {
    const { status, stdout, stderr } = await verify(input, ...flags);
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, cause);
    assert.doesNotMatch(stderr, /PRIVATE/);
  }
});

test('the command hints at what was probably meant', async () => {
  const cwd = project({ 'refused.har': '', other: 'OTHER=1\n', quoted: '"abc"' });
  for (const [args, hint, env] of [
    [['verify', 'refused.har'], /--request FILE/],
    [['verify', URL_, `--header=X-PX-Request-ID>: ${RIGHT}`], /named X-PX-Request-ID>/],
    [['sign', URL_, '--body={id:taco}'], /looks like JSON, but is not.*--body-file/],
    [['sign', URL_, `--body='{"id":1}'`], /looks like JSON, but is not/],
    [['sign', URL_, '--secret-file=other'], /whole line is used/],
    [['sign', URL_, '--secret-file=quoted'], /quotes around it/],
    [['sign', URL_], /quotes around it/, { PX_HMAC_SECRET: "'abc'" }],
  ]) {
    assert.match((await run([BIN, ...args], { cwd, env })).output, hint);
  }
  const terminal =
    "--import=data:text/javascript,import t from'tty';import m from'module';t.isatty=()=>true;m.syncBuiltinESMExports()";
  assert.match(
    (await run([process.execPath, terminal, BIN, 'verify', '--request=-'])).stderr,
    /^Paste the text.*Ctrl\+D/,
  );
});
