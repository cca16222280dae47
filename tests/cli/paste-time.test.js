// The checker blames a client's clock only against a time that is known.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BIN, run } from '../support/installed.js';
import { headerOver, SECRET, TS } from '../support/oracle.js';
import { check } from '../support/reader.js';
import { ANSWER, FORMS, requestOf } from './pastes.js';

const RIGHT = requestOf({ body: '{"n":1}' });
const { curl, raw, HAR } = FORMS;
const HOUR = 3_600_000;
const dateAt = (millis) => `Date: ${new Date(millis).toUTCString()}`;
const [DATE, LATER] = [dateAt(TS), dateAt(TS + 5 * HOUR)];
const NOT_CHECKED = /^The signature is right, but its time could not be checked\.(?!.*(local time|clock))/;

const harWith = (more) => JSON.stringify({ log: { entries: [{ ...JSON.parse(HAR(RIGHT)).log.entries[0], ...more }] } });
const inConsole = (headers) =>
  FORMS["Postman's Console"](RIGHT).replace('"Network"', `"Response Headers": ${JSON.stringify(headers)}, $&`);

test("a paste is judged by its response's Date, which outranks --now", () => {
  const consoleCopy = inConsole({ date: new Date(TS).toUTCString() });
  for (const paste of [
    `${raw(RIGHT)}\n\n${ANSWER}`,
    `${curl(RIGHT)} -i\n${ANSWER}`,
    FORMS['curl -v'](RIGHT),
    consoleCopy,
  ]) {
    for (const now of [undefined, TS + 600_000]) {
      const { verdict, words } = check(paste, { now });
      assert.equal(verdict, 'valid');
      assert.match(words, /The timestamp was checked against the Date of its response/);
    }
  }
  for (const interim of ['100 Continue', '200 Connection established'])
    assert.match(
      check(`${raw(RIGHT)}\n\nHTTP/1.1 ${interim}\n\nHTTP/1.1 401 No\n${LATER}`).words,
      /5 hours behind.*local time/,
    );
  assert.match(check(harWith({ startedDateTime: new Date(TS + 5 * HOUR) })).words, /5 hours behind/);
});

test('a time that may not be the time of sending can clear the clock, but never blames it', () => {
  for (const place of [(date) => `${curl(RIGHT)}\n\n${date}`, (date) => `HTTP/1.1 401 No\n${date}\n\n${curl(RIGHT)}`]) {
    assert.equal(check(place(DATE)).verdict, 'valid');
    assert.match(check(place(LATER)).words, NOT_CHECKED);
  }
  const later = new Date(TS + 5 * HOUR);
  const cached = [
    { name: 'Date', value: later.toUTCString() },
    { name: 'Age', value: '60' },
  ];
  for (const paste of [
    `Subject: Help\nTo: ${'a@b.test, '.repeat(40)}\n${DATE}\n\n${curl(RIGHT)}`,
    `${curl(RIGHT)}\n\nHTTP/1.1 401 Unauthorized\n\nLater:\nHTTP/1.1 200 OK\n${DATE}`,
    `${curl(RIGHT)}\n\nHTTP/1.1 401 Unauthorized\n\nOur log says\n${LATER}`,
    `${curl(RIGHT)}\n\nHTTP/1.1 404 Not Found\n${LATER}\nAge: 7200`,
    inConsole({ date: later.toUTCString(), age: '7200' }),
    harWith({ response: { status: 404, headers: cached } }),
    harWith({ startedDateTime: '2020-03-03T09:00:00' }),
  ]) {
    const { verdict, words } = check(paste);
    assert.deepEqual([verdict, NOT_CHECKED.test(words)], ['time_not_checked', true], paste);
  }
});

test('a matching signature that the server accepted was on time', () => {
  for (const paste of [
    `${raw(RIGHT)}\n\nHTTP/1.1 200 OK\n${LATER}\nAge: 7200`,
    `${raw(RIGHT)}\n\nHTTP/2 201`,
    harWith({ response: { status: 200 } }),
  ])
    for (const now of [undefined, TS + HOUR]) assert.equal(check(paste, { now }).verdict, 'valid', paste);
  const wrong = requestOf({ body: '{"n":1}', cause: 'body_omitted' });
  assert.equal(check(`${raw(wrong)}\n\nHTTP/1.1 200 OK`).verdict, 'body_omitted');
});

test('with no known time, no age of a signature blames the clock', () => {
  const aged = (hours, secret = SECRET) =>
    check(curl({ ...RIGHT, header: headerOver(secret, RIGHT.path, RIGHT.body, Date.now() - hours * HOUR) }));
  assert.deepEqual(
    [aged(0).verdict, aged(5).verdict, aged(-5, `${SECRET} `).verdict],
    ['valid', 'time_not_checked', 'secret_whitespace'],
  );
  for (const hours of [0.5, 5, -5]) assert.match(aged(hours).words, NOT_CHECKED);
  assert.doesNotMatch(aged(5, 'another').words, /local time|clock/);
});

test('--now blames the clock only if it has a zone, or is in milliseconds', async () => {
  const verify = (now) =>
    run([BIN, 'verify', '--request=-', `--now=${now}`], { input: curl(RIGHT), env: { TZ: 'UTC' } });
  for (const now of ['2020-03-03T22:02:47', '2020-03-03', '1583254967']) {
    const { status, stdout } = await verify(now);
    assert.equal(status, 3);
    assert.match(stdout, /^the signature matches, but its time could not be checked\ntime_not_checked: /);
  }
  for (const now of ['2020-03-03T22:02:47Z', '2020-03-03 22:02:47.000 UTC', LATER, TS + 5 * HOUR])
    assert.match(
      (await verify(now)).stdout,
      /^the signature matches, but is not valid at this time\nclock_skew: .*5 hours/,
    );
});

test("a HAR file's own time outranks --now, and says so", () => {
  const { verdict, words } = check(harWith({ startedDateTime: new Date(TS) }), { now: TS + HOUR });
  assert.deepEqual([verdict, /not the time that you gave/.test(words)], ['valid', true]);
});

test('one time for several requests clears those that it fits, and blames none', () => {
  const later = { ...RIGHT, header: headerOver(SECRET, RIGHT.path, RIGHT.body, TS + HOUR) };
  const paste = `${curl(RIGHT)}\n\n${curl(later)}`;
  assert.equal(check(paste, { now: TS }).verdict, 'valid time_not_checked');
  assert.equal(check(`${paste}\nHTTP/1.1 401 No\n${DATE}`, { now: TS + HOUR }).verdict, 'time_not_checked clock_skew');
});

test('exit code 3 means that only the time is unknown', async () => {
  const statusOf = async (input, ...flags) => (await run([BIN, 'verify', '--request=-', ...flags], { input })).status;
  const wrong = curl(requestOf({ body: '{"n":2}', cause: 'body_omitted' }));
  assert.equal(await statusOf(curl(RIGHT), '--json'), 3);
  assert.equal(await statusOf(`${curl(RIGHT)}\n${wrong}`), 1);
  assert.equal(await statusOf(curl(RIGHT), `--now=${TS + HOUR}`), 1);
  assert.equal(await statusOf(curl(RIGHT), '--tolerance-ms=Infinity'), 0);
});
