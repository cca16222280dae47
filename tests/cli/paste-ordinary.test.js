// "Valid" means that the server would accept what was sent, and an ordinary paste gets a verdict.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BIN, run } from '../support/installed.js';
import { headerOver, SECRET, TS } from '../support/oracle.js';
import { check } from '../support/reader.js';
import { FORMS, ORIGIN, requestOf } from './pastes.js';

const { curl, raw, HAR } = FORMS;
const RIGHT = requestOf({ body: '{"n":1}' });
const verdictOf = (paste, options) => check(paste, { toleranceMs: Infinity, ...options }).verdict;

const headerList = (headers) => Object.entries(headers).map(([name, value]) => ({ name, value }));
const entry = (request, status) => ({
  ...JSON.parse(HAR(request)).log.entries[0],
  startedDateTime: new Date(TS),
  response: { status },
});
const har = (...entries) => JSON.stringify({ log: { entries } });

const ALLOWS = { 'Access-Control-Allow-Origin': '*', 'Access-Control-Allow-Headers': 'Content-Type, X-PX-Request-ID' };
const preflight = (status, headers, asked = {}) => ({
  request: { method: 'OPTIONS', url: RIGHT.url, headers: headerList(asked) },
  response: { status, headers: headerList(headers) },
});

test('a call that a failed preflight blocked is not valid', () => {
  for (const failed of [
    ...[0, 302, 400, 401, 404, 405, 500].map((status) => preflight(status, ALLOWS)),
    preflight(204, { 'Access-Control-Allow-Headers': '*' }),
    preflight(204, ALLOWS, { 'Access-Control-Request-Method': 'PUT' }),
    preflight(204, ALLOWS, { 'Access-Control-Request-Headers': 'x-px-request-id,x-trace' }),
    preflight(204, { ...ALLOWS, 'Access-Control-Allow-Origin': 'https://a.test' }, { Origin: 'https://b.test' }),
    preflight(200, { ...ALLOWS, 'Access-Control-Allow-Headers': 'content-type' }),
  ])
    for (const entries of [[failed, entry(RIGHT, 0)], [entry(RIGHT, 0), failed], [failed]])
      assert.equal(verdictOf(har(...entries)), 'cors_blocked', JSON.stringify(failed.response));
  const asked = {
    Origin: ORIGIN,
    'Access-Control-Request-Method': 'POST',
    'Access-Control-Request-Headers': 'content-type',
  };
  const unanswered = check(har(preflight(204, ALLOWS, asked), entry(RIGHT, 0)));
  assert.deepEqual([unanswered.verdict, /may never have reached/.test(unanswered.words)], ['valid', true]);
  assert.equal(verdictOf(har(preflight(500, {}), entry(RIGHT, 0), entry(RIGHT, 200))), 'cors_blocked valid');
});

test('an unsigned OPTIONS that no browser sent is not a preflight', () => {
  assert.equal(verdictOf(har(preflight(401, {}, { 'User-Agent': 'python-requests/2.32' }))), 'malformed_header');
});

test("a space in --data-urlencode gets no verdict from curl's version", () => {
  const command = (secret, signed) =>
    `curl ${RIGHT.url} -H 'X-PX-Request-ID: ${headerOver(secret, RIGHT.path, signed, TS)}' --data-urlencode 'id=a b'`;
  for (const signed of ['id=a+b', 'id=a%20b']) assert.equal(verdictOf(command(SECRET, signed)), 'none');
  assert.equal(verdictOf(command(`${SECRET}\n`, 'id=a+b')), 'secret_whitespace');
});

test("a GET's body is not signed", () => {
  const signedWithBody = requestOf({ method: 'GET', body: '{"n":1}' });
  for (const form of [curl, raw, HAR]) {
    assert.equal(verdictOf(form({ ...signedWithBody, header: requestOf().header })), 'valid');
    assert.equal(verdictOf(form(signedWithBody)), 'get_body_signed');
  }
  assert.match(check(curl(signedWithBody)).words, /Paytronix's page says/);
});

test('a refused call comes first, even if its signature is right', async () => {
  const accepted = Array(30).fill(entry(RIGHT, 200));
  const input = har(...accepted, entry(requestOf({ path: '/menu?key=undefined' }), 401), ...accepted);
  const { stdout } = await run([BIN, 'verify', '--request=-'], { input });
  assert.match(stdout, /refused 1 validly signed call\.\n31\. GET \/api\/v1\/menu.*\n +note: .*Check its API key/);
});

test('an ordinary word is not a redaction', () => {
  const inPath = (path) => verdictOf(curl(requestOf({ path, cause: 'unknown' })));
  for (const path of ['/restaurants/yourpie/menu', '/menu?name=yourself', '/unredacted'])
    assert.equal(inPath(path), 'unknown', path);
  for (const path of ['/menu?key=YOUR_API_KEY', '/menu?key=REDACTED', '/menu?key=xxxx'])
    assert.equal(inPath(path), 'none', path);
});

test('signed text that reproduces the header is compared, unless copying explains the difference', () => {
  const withSigned = (shown, signed) => {
    const request = { ...requestOf({ body: shown }), header: requestOf({ body: signed }).header };
    return check(curl(request), { now: TS, signed: `${TS}${request.path}${signed}` });
  };
  assert.equal(withSigned('{"card":"****","n":2}', '{"card":"****","n":1}').verdict, 'message_differs');
  for (const mask of ['****', '[REDACTED]', '<redacted>', '••••'])
    assert.equal(withSigned(`{"card":"${mask}","n":1}`, '{"card":"4111","n":1}').verdict, 'none', mask);
});

test('a binary capture goes through the same rules as text', () => {
  const body = Buffer.from([0xff, 0xfe, 0, 1]);
  const header = headerOver(SECRET, '/photo?key=k', body, TS);
  const capture = (key) =>
    Buffer.concat([
      Buffer.from(`POST /api/v1/photo?key=${key} HTTP/1.1\r\nX-PX-Request-ID: ${header}\r\nContent-Length: 4\r\n\r\n`),
      body,
    ]);
  assert.deepEqual([verdictOf(capture('k')), verdictOf(capture('REDACTED'))], ['valid', 'none']);
});

test('one odd part does not spoil the rest', () => {
  const odd = (url) => ({ request: { method: 'M SEARCH *', url } });
  assert.equal(verdictOf(har(odd(`${ORIGIN}/logo`), entry(RIGHT))), 'valid');
  assert.equal(verdictOf(har(odd(RIGHT.url), null, entry(RIGHT))), 'none none valid');
  assert.equal(verdictOf(raw(RIGHT).replace(/^[\w-]+/gm, '\x1b[1;32m$&\x1b[0m')), 'valid');

  const many = Array.from({ length: 120 }, (_, at) => requestOf({ path: `/orders/${at}` }));
  const log = many.map((request) => `signature ${request.header}\n\n${raw(request)}`).join('\n');
  assert.equal(verdictOf(log), many.map(() => 'valid').join(' '));
});

test('a command in a longer bash script is read', () => {
  const command = curl(RIGHT);
  for (const script of [
    `${command} &&\n  echo done`,
    `${command} |\n  jq .`,
    `${command} ||\n  exit 1`,
    `reply=$(${command})`,
    `reply="$(${command})"\necho "$reply"`,
    `if ! ${command}; then exit 1; fi`,
    `if ${command}; then\n  echo sent\nfi`,
    `${command} # it's refused`,
  ])
    assert.equal(verdictOf(script), 'valid', script);
});

test('HAR entries with a comma or a label between them are all read', () => {
  const entries = ['/a', '/b', '/c'].map((path) => JSON.stringify(entry(requestOf({ path }), 200)));
  for (const separator of [',', ',\n', '\nNext entry:\n'])
    assert.equal(verdictOf(entries.join(separator)), 'valid valid valid');
});

test('a colour code in a body alone is part of that body', () => {
  const coloured = requestOf({ body: 'log=\x1b[31mfail' });
  assert.equal(verdictOf(raw(coloured)), 'valid');
  const signedWithout = { ...coloured, header: requestOf({ body: 'log=fail' }).header };
  assert.notEqual(verdictOf(FORMS['raw with no length'](signedWithout)), 'valid');
});

test('a binary body that a HAR file holds as damaged text gets no verdict', () => {
  const header = headerOver(SECRET, RIGHT.path, Buffer.of(0xff, 0xd8, 65), TS);
  const request = { method: 'POST', url: RIGHT.url, headers: headerList({ 'X-PX-Request-ID': header }), bodySize: 3 };
  assert.equal(verdictOf(har({ request: { ...request, postData: { text: '\ufffd\ufffdA' } } })), 'none');
});

test('an unsigned call by wget is not overlooked', () => {
  assert.equal(verdictOf(`${curl(RIGHT)}\nwget '${ORIGIN}/api/v1/menu'`), 'valid none');
});
