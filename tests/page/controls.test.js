// The page shows its result first, does what it shows, and never loses what was typed.
// Needs: chromium, curl, puppeteer

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { convert } from '../postman/convert.js';
import { launch } from '../support/browser.js';
import { BIN, project, startServer, succeed } from '../support/installed.js';
import { base64, expectedHeader, macOf, SECRET, timestampOf } from '../support/oracle.js';
import { openDemo, staticHost } from '../support/page.js';
import { curl, ORDERS, signedNow, URL_ } from './every-browser.js';

const chromium = await launch('chromium');
after(() => chromium.close());

async function open(t, view = 'sign', origin = undefined) {
  const demo = await openDemo(t, chromium, `${origin ?? (await staticHost(t))}#${view}`);
  await demo.page.setViewport({ width: 1280, height: 800 });
  return demo;
}
const openWithMock = async (t) => open(t, 'sign', (await startServer(t, [BIN, 'page', '--port=0'])).origin);

test('the header is the largest text, and stays in view with its button under a long body', async (t) => {
  const { page, fill, isInView } = await open(t);
  await fill({ body: 'line\n'.repeat(200) });
  await page.$eval('#body', (node) => Object.assign(node, { rows: 60 }));
  for (const y of [0, 700]) {
    await page.evaluate((to) => scrollTo(0, to), y);
    assert.ok(await isInView('#header, #copy-header'), `${y}`);
  }
  const largest = await page.$$eval('body *', (nodes) => {
    const size = (node) => Number.parseFloat(getComputedStyle(node).fontSize);
    return nodes.filter((node) => node.checkVisibility()).sort((one, other) => size(other) - size(one))[0].id;
  });
  assert.equal(largest, 'header');
});

test('the header holds still, and is made afresh when it is copied', async (t) => {
  const { text, copy } = await open(t);
  const first = await text('header');
  await sleep(1200);
  assert.equal(await text('header'), first);
  const copied = await copy('header');
  assert.deepEqual(
    [timestampOf(copied) > timestampOf(first), await text('header'), await text('copy-header')],
    [true, copied, '✓ Copied'],
  );
});

test('Send sends the header that is shown, with its faults', async (t) => {
  const { page, fill, text, title, waitFor, requests } = await openWithMock(t);
  for (const [fields, cause] of [
    [{ url: 'https://h.test/api/v1/menu?q=café' }, /signed the URL decoded/],
    [{ url: URL_, timestamp: `${Math.floor(Date.now() / 1000)}` }, /in seconds/],
  ]) {
    await fill(fields);
    await page.click('#send');
    await waitFor('reply', '401');
    assert.deepEqual(
      [requests.at(-1).headers()['x-px-request-id'], await title('reply')],
      [await text('header'), 'Not valid'],
    );
    assert.match(await text('reply'), cause);
  }
});

test('each snippet says what it needs, and runs once that is done', async (t) => {
  const { copy } = await openWithMock(t);
  const snippet = await copy('fetch');
  assert.match(snippet, /^\/\/ Install px-hmac.*send\.mjs/);
  const [, command] = /^\/\/ Then run: (.*)/m.exec(snippet);
  const { stdout } = await succeed(['sh', '-c', command], {
    cwd: project({ 'send.mjs': snippet }),
    env: { PX_HMAC_SECRET: '' },
  });
  assert.match(stdout, /^200/);
  assert.match(await (await open(t)).text('curl'), /^# First start the mock.*px-hmac mock\ncurl/);
});

test('a body that is indented with tabs stays readable in the curl command', async (t) => {
  const { fill, copy } = await openWithMock(t);
  await fill({ body: '{\n\t"é": 1\n}' });
  const command = await copy('curl');
  assert.match(command, /^curl.*--data-raw '\{\n\t"é": 1\n\}'$/s);
  assert.equal(JSON.parse((await succeed(['sh', '-c', command])).stdout).valid, true);
});

test('only a button that says so replaces what was typed', async (t) => {
  const { page, view, fill, paste, text, value } = await open(t);
  await fill({ body: 'mine' });
  for (const id of ['load-post', 'load-get', 'use-sent-url']) assert.match(await text(id), /^Replace/);

  await view('check');
  assert.equal(await text('load-refused'), 'Example');
  await fill({ pasted: 'mine', 'given-body': 'my body' });
  assert.equal(await text('load-refused'), 'Replace with example');
  const command = curl(signedNow('{}'), '{}');
  await view('sign');
  await paste('url', command);
  assert.deepEqual([await value('pasted'), await value('given-body')], [`mine\n\n${command}`, 'my body']);
  assert.match(await page.$eval('#verdict > button:last-child', (node) => node.textContent), /replac/i);
});

test('a file stands beside the typed text, which comes back', async (t) => {
  const { page, fill, drop, text, value, waitFor } = await open(t);
  await fill({ body: 'mine' });
  await drop('#body', 'order.json', 'from-a-file');
  await waitFor('part-body', 'from-a-file');
  assert.equal(await value('body'), 'mine');
  await page.click('#body-note button');
  assert.deepEqual([await value('body'), await text('part-body')], ['mine', 'mine']);
});

test('a paste is used in place of a file', async (t) => {
  const { fill, drop, paste, title, waitFor } = await open(t, 'check');
  await fill({ secret: SECRET });
  await drop('#pasted', 'refused.txt', curl(signedNow(''), '{}'));
  await waitFor('verdict', 'Not valid');
  await paste('pasted', curl(signedNow('{}'), '{}'));
  assert.equal(await title(), 'Valid');
});

test('a paste replaces an untouched example, and then the secret is asked for', async (t) => {
  const { page, paste, value, title } = await open(t, 'check');
  const command = curl(signedNow('{}', 'mine'), '{}');
  await page.click('#load-refused');
  await paste('pasted', command, { replaces: false });
  assert.deepEqual([await value('pasted'), await title()], [command, 'Enter your secret']);
});

test('Compare stays open when its request is pasted after Clear', async (t) => {
  const { page, fill, paste, waitFor } = await open(t, 'check');
  await fill({ secret: SECRET, pasted: curl(signedNow('{}'), '{}') });
  await page.click('#clear');
  await fill({ signed: SIGNED });
  await paste('pasted', WRONG_TIP);
  await waitFor('verdict', 'You signed 4.5,');
});

test('on a phone, copying a header that would be refused says so', async (t) => {
  const { page, fill, text, isInView } = await open(t);
  await page.setViewport({ width: 375, height: 667 });
  await fill({ url: 'https://h.test/api/v1/menu?q=fish tacos' });
  await page.click('#copy-header');
  await page.waitForFunction(() => document.getElementById('copied').textContent);
  assert.match(await text('copied'), /URL/);
  assert.ok(await isInView('#copied'));
});

test("in a short window, the sticky header does not hide the mock's verdict", async (t) => {
  const { page, waitFor } = await openWithMock(t);
  await page.setViewport({ width: 800, height: 620 });
  await page.evaluate(() => scrollTo(0, 500));
  await page.click('#send');
  await waitFor('reply', '200');
  await page.waitForFunction(() => {
    const title = document.querySelector('#reply strong');
    const { left, top } = title.getBoundingClientRect();
    return document.elementFromPoint(left + 2, top + 2) === title;
  });
});

test('the -v output that is pasted below a command is added to it', async (t) => {
  const { paste, value, title } = await open(t, 'check');
  const header = signedNow('{}');
  const [command, output] = [
    `${curl(header, '{}')} -v`,
    `> POST /api/v1/orders?key=k HTTP/1.1\n> X-PX-Request-ID: ${header}\n> Content-Length: 2\n>\n`,
  ];
  await paste('pasted', command);
  await paste('pasted', output, { replaces: false });
  assert.deepEqual([await value('pasted'), await title()], [`${command}\n\n${output}`, 'Valid']);
});

const now = Date.now();
const SIGNED = `${now}/orders?key=k{"tip":4.5}`;
const WRONG_TIP = curl(base64(`${now};${base64(macOf(SECRET, SIGNED))}`), '{"tip":4.50}');

test('the difference is given in words, and old text never decides the verdict on another request', async (t) => {
  const { page, fill, text, value, title, shows, waitFor } = await open(t, 'check');
  await fill({ secret: SECRET, pasted: WRONG_TIP, signed: SIGNED });
  assert.match(await text('verdict'), /How to fix itYou signed 4\.5, but you sent 4\.50\..*Evidence/);
  await fill({ pasted: curl(signedNow('{}', 'another'), '{}') });
  assert.match(await text('verdict'), /Paste that text under “Compare/);
  assert.deepEqual([await shows('signed'), await value('signed')], [false, SIGNED]);
  await page.click('#compare summary');
  await waitFor('verdict', 'does not reproduce the header');
  assert.doesNotMatch(await text('verdict'), /You signed/);

  await fill({ 'sent-at': '2001-01-01T00:00Z' });
  await fill({ pasted: curl(signedNow('{}'), '{}') });
  assert.equal(await title(), 'Valid');
});

test('the example keeps its mistake when a secret is typed', async (t) => {
  const { page, text } = await open(t, 'check');
  await page.click('#load-refused');
  await page.type('#secret', 'mine');
  assert.match(await text('verdict'), /^✕Not valid.*minified/);
});

test('a file that is dropped on the Compare box is the signed text', async (t) => {
  const { page, fill, drop, waitFor, value } = await open(t, 'check');
  await fill({ secret: SECRET, pasted: WRONG_TIP });
  await page.click('#compare summary');
  await drop('#signed', 'signed.txt', `${SIGNED}\n`);
  await waitFor('verdict', 'You signed 4.5,');
  assert.equal(await value('pasted'), WRONG_TIP);
});

test('the pasted header is labelled as such, and advice names the controls', async (t) => {
  const { fill, text, title } = await open(t, 'check');
  assert.match(await text('check-title'), /401/);
  const old = expectedHeader(SECRET, URL_, '{}', Date.parse('2026-03-01T12:30:00Z'));
  await fill({ pasted: curl(old, '{}') });
  assert.match(await text('verdict'), new RegExp(`fill in “Say when it was sent”.*your client sent ${old}`));
  assert.doesNotMatch(await text('verdict'), /--now/);
  await fill({ 'sent-at': 'Sun, 01 Mar 2026 12:30:00 GMT' });
  assert.equal(await title(), 'Valid');
  assert.match(await text('verdict'), /If the server still refuses it/);
});

test('Postman has no Secret field, and a signed copy offers an update and a removal side by side', async (t) => {
  const { page, drop, shows, waitFor, isInView } = await open(t, 'postman');
  assert.equal(await shows('secret'), false);
  await drop('h1', 'orders.signed.json', (await convert(ORDERS)).text);
  await waitFor('changes', 'download');
  const buttons = await page.$$eval('#changes button', (all) =>
    all.map((one) => [one.textContent, one.getBoundingClientRect().top]),
  );
  assert.deepEqual(buttons, [
    ['Update px-hmac: download orders.signed.json', buttons[0][1]],
    ['Remove px-hmac: download orders.unsigned.json', buttons[0][1]],
  ]);
  assert.ok(await isInView('#changes button'));
});

test('of two dropped files, the one that is ignored is named, and an error names its file', async (t) => {
  const { fill, drop, waitFor } = await open(t, 'check');
  await fill({ secret: SECRET });
  await drop('h1', 'first.txt', 'hello', { 'second.txt': 'hello' });
  await waitFor('drop-note', 'Only first.txt was read, not second.txt');
  await waitFor('verdict', 'first.txt: In this paste, px-hmac could not find');
});

test("Ctrl+Z is the browser's, and brings back a text with its line ends", async (t) => {
  const { page, fill, paste, text, value, shortcut } = await open(t);
  await fill({ body: 'mine' });
  await page.click('#load-post');
  await page.type('#secret', 'typed');
  for (let presses = 0; presses < 8; presses++) await shortcut('z', 'Undo');
  assert.deepEqual([await value('secret'), (await value('body')) === 'mine'], ['', false]);

  for (const later of ['c\nd', 'a\nb']) {
    await paste('body', 'a\r\nb');
    await paste('body', later);
    await shortcut('z', 'Undo');
    assert.equal(await text('part-body'), 'aCRLF\nb');
    await shortcut('y', 'Redo');
    assert.equal(await text('part-body'), later.replace('\n', 'LF\n'));
  }
});

test('typing discards no file and no long paste, and empties no other field', async (t) => {
  const { page, fill, drop, paste, waitFor, title, value } = await open(t, 'check');
  const body = 'a'.repeat(250_000);
  await fill({ secret: SECRET });
  for (const put of [
    () => paste('pasted', curl(signedNow(body), body)),
    () => drop('#compare summary', 'a.txt', curl(signedNow(''), '')),
  ]) {
    await put();
    await waitFor('verdict', 'Valid');
    await page.type('#pasted', 'x');
    assert.equal(await title(), 'Valid');
    await page.click('#clear');
  }
  await paste('pasted', signedNow('{}'));
  await fill({ 'given-url': URL_, 'given-body': '{}' });
  await page.type('#pasted', 'x');
  assert.deepEqual([await value('given-url'), await value('given-body')], [URL_, '{}']);
});

test('a new paste hides the typed parts, and keeps them', async (t) => {
  const { fill, paste, title, value, shows } = await open(t, 'check');
  await fill({ secret: SECRET, pasted: signedNow('{}'), 'given-url': URL_, 'given-body': '{}' });
  assert.deepEqual([await title(), await value('given-body'), await shows('given-body')], ['Valid', '{}', true]);
  await paste('pasted', curl(signedNow(''), '{}'));
  assert.deepEqual([await title(), await value('given-body'), await shows('given-body')], ['Not valid', '{}', false]);
});

test('Send says why it is off, that it is waiting, and what came back', async (t) => {
  const { page, fill, text, waitFor } = await openWithMock(t);
  for (const url of ['h.test/api/v1/a', 'https://h.test/?x=/api/v1/a']) {
    await fill({ url });
    assert.equal(await page.$eval('#send', (node) => node.disabled), true);
    assert.match(await text('no-snippets'), /Send need a whole URL/);
  }
  await fill({ url: URL_ });
  await page.setRequestInterception(true);
  const held = new Promise((resolve) => page.once('request', resolve));
  await page.click('#send');
  await waitFor('reply', 'Sending…');
  await (await held).respond({ status: 502, body: '<html>' });
  await waitFor('reply', 'responded with 502');
});

test('a response that is pasted below a command starts on a new line', async (t) => {
  const { paste, title } = await open(t, 'check');
  for (const response of ['HTTP/1.1 401 Unauthorized', '< HTTP/2 401', `Date: ${new Date().toUTCString()}`]) {
    await paste('pasted', curl(signedNow('{}'), '{}'));
    await paste('pasted', response, { replaces: false });
    assert.equal(await title(), 'Valid', response);
  }
});

test('a time that was entered for an unreadable paste applies to that request alone', async (t) => {
  const { fill, title } = await open(t, 'check');
  const old = expectedHeader(SECRET, URL_, '{}', Date.parse('2026-03-01T12:30:00Z'));
  await fill({ secret: SECRET, pasted: old, 'sent-at': '2026-03-01T12:30:00Z' });
  await fill({ 'given-url': URL_, 'given-body': '{}' });
  assert.equal(await title(), 'Valid');

  await fill({ pasted: `${old}\n`, 'sent-at': '2026-03-01T12:30:01Z' });
  await fill({ pasted: curl(signedNow('{}'), '{}') });
  assert.equal(await title(), 'Valid');
});

test('pasting the same request again takes the verdict back from the three fields', async (t) => {
  const { fill, paste, title } = await open(t, 'check');
  const command = curl(signedNow('{}'), '{}');
  await paste('pasted', command);
  await fill({ 'given-url': URL_, 'given-header': signedNow(''), 'given-body': '{}' });
  assert.equal(await title(), 'Not valid');
  await paste('pasted', command);
  assert.equal(await title(), 'Valid');
});

test('once a secret is typed, the curl command says that the mock needs the same secret', async (t) => {
  for (const [{ fill, text }, advice] of [
    [await open(t), /^# First start the mock.*PX_HMAC_SECRET=your-secret /],
    [await openWithMock(t), /^# The mock at this address accepts only/],
  ]) {
    await fill({ secret: 'mine' });
    assert.match(await text('curl'), advice);
  }
});
