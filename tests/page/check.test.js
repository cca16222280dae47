// Checking a refused request on the page.
// Needs: chromium, puppeteer

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { LOG_CASES } from '../cli/log-cases.js';
import { launch } from '../support/browser.js';
import { startChecker } from '../support/checker.js';
import { record } from '../support/devtools.js';
import { savedForms } from '../support/files.js';
import { BIN, run } from '../support/installed.js';
import { base64, expectedHeader, headerOver, macOf, SECRET, TS, timestampOf } from '../support/oracle.js';
import { openDemo, staticHost } from '../support/page.js';
import { check, essence, readPaste } from '../support/reader.js';
import { curl, signedNow, testLineEndsIn, URL_ } from './every-browser.js';

const chromium = await launch('chromium');
after(() => chromium.close());
async function open(t, secret = SECRET) {
  const demo = await openDemo(t, chromium, `${await staticHost(t)}#check`);
  await demo.fill({ secret });
  return demo;
}

const PATH = '/orders?key=k';

test('what Chromium sent, saved as HAR or copied as cURL, is explained on the page and in the command line', async (t) => {
  const { origin, seen, close } = await startChecker({
    answer: ({ url }, response) =>
      !url.includes('/api/v1') && response.writeHead(200, { 'content-type': 'text/html' }).end(),
  });
  t.after(close);
  const [path, now] = ['/orders?key=k&id[0]=a%20b', Date.now()];
  const plain = '{"note":"it\'s 100%d \\"hot\\" & $5! ^"}';
  const indented = '{\r\n\t"name": "Jalapeño 🌮"\r\n}';
  const calls = [
    [plain, headerOver(SECRET, path, plain, now)],
    [indented, headerOver(SECRET, path, indented, now)],
    [plain, headerOver(SECRET, '/orders', plain, now)],
    [undefined, headerOver(SECRET, `/api/v1${path}`, '', now)],
  ];
  const sendAll = async (url, all) => {
    for (const [body, header] of all) {
      await (await fetch(url, { method: body ? 'POST' : 'GET', body, headers: { 'X-PX-Request-ID': header } })).text();
    }
  };
  // From another origin, so that there are preflights too.
  const { har, bash, cmd } = await record(chromium, origin.replace('127.0.0.1', 'localhost'), (page) =>
    page.evaluate(sendAll, `${origin}/api/v1${path}`, calls),
  );
  const arrived = seen.filter(({ signed }) => signed);
  assert.deepEqual(
    arrived.map(({ valid }) => valid),
    [true, true, false, false],
  );
  for (const paste of [har, bash.join(' ;\n')]) assert.deepEqual(readPaste(paste).map(essence), arrived.map(essence));
  assert.deepEqual(readPaste(cmd.toSpliced(1, 1).join(' &\r\n')).map(essence), arrived.toSpliced(1, 1).map(essence));
  assert.match(check(cmd[1]).words, /replaces tabs and accents with spaces/);

  const { status, stdout } = await run([BIN, 'verify', '--request=-', '--json'], { input: har });
  const codes = JSON.parse(stdout).requests.map(({ causes }) => causes.map(({ code }) => code).join());
  assert.deepEqual([status, codes], [1, ['', '', 'query_omitted', 'prefix_signed']]);

  const { page, paste, text, waitFor } = await open(t);
  await paste('pasted', har);
  await waitFor('verdict', '4 API calls: 2 valid, 2 not valid.');
  const listed = await page.$$eval('#verdict details', (all) =>
    all.map(
      (one) => `${one.open} ${one.querySelector('.chip').textContent}: ${one.querySelector('small').textContent}`,
    ),
  );
  const { host } = new URL(origin);
  assert.deepEqual(listed, [
    `true Not valid: Call 3 · ${host} · status 401`,
    `false Not valid: Call 4 · ${host} · status 401`,
    `false Valid: Call 1 · ${host} · status 200`,
    `false Valid: Call 2 · ${host} · status 200`,
  ]);
  assert.match(await text('verdict details[open]'), /signed the path without the query/);
  await paste('pasted', bash[1]);
  assert.match(await text('verdict'), /^✓Valid.*Jalapeño/s);
});

testLineEndsIn('chromium');

test('a header alone goes into the separate fields, which complete the request', async (t) => {
  const { text, fill, title, value, shows } = await open(t);
  const header = signedNow('{}');
  for (const pasted of [`X-PX-Request-ID: ${header} `, `"${header}"`, `-H 'X-PX-Request-ID: ${header}' \\\n`]) {
    await fill({ pasted });
    assert.deepEqual(
      [await title(), await value('given-header'), await shows('given-url')],
      ['Not checked', header, true],
    );
  }
  await fill({ 'given-url': URL_, 'given-body': '{}' });
  assert.match(await text('verdict'), new RegExp(`^✓Valid.*${timestampOf(header)};.{44}Replace the request`));
  await fill({ 'given-header': signedNow('') });
  assert.match(await text('verdict'), /^✕Not valid.*The client signed no body/);
  await fill({ 'given-header': base64(`${TS};System.Byte[]`) });
  assert.match(await text('verdict'), /^✕Not valid.*decoded.*1583254967310;System\.Byte\[\]/);
});

test('a URL that cannot be signed replaces the last verdict with the reason', async (t) => {
  const { text, fill } = await open(t);
  await fill({ pasted: signedNow('') });
  await fill({ 'given-url': URL_ });
  assert.match(await text('verdict'), /^✓Valid/);
  await fill({ 'given-url': `${URL_}\u2028x` });
  assert.match(await text('verdict'), /Not checked.*line end after \/api\/v1/);
});

test('a log that cannot be read fills in the URL and the header, and guesses no body', async (t) => {
  const { page, fill, title, value } = await open(t);
  const header = signedNow('{"n":1}');
  await fill({
    pasted: `Method: POST, RequestUri: '${URL_}', Headers:\n{\n  X-PX-Request-ID: ${header}\n}\n{"n":1}\nStatusCode: 401`,
  });
  assert.deepEqual(await Promise.all(['given-url', 'given-header', 'given-body'].map(value)), [URL_, header, '']);
  assert.equal(await title(), 'Not checked');
  await page.type('#given-body', '{"n":1}');
  await page.click('#check-parts');
  assert.equal(await title(), 'Valid');
});

test('the page and the command line agree on each log', async (t) => {
  const { page, drop, fill, text, waitFor } = await open(t);
  await fill({ secret: SECRET });
  for (const [index, [name, [paste]]] of Object.entries(LOG_CASES).entries()) {
    const [said] = await Promise.all([
      run([BIN, 'verify', '--request=-', '--json', `--now=${TS}`], { input: paste }),
      drop('h1', `${index}.log`, paste),
    ]);
    await waitFor('pasted-note', `of ${index}.log`);
    await fill({ 'sent-at': `${TS}` });
    const { error, causes = [], valid = false } = JSON.parse(said.stdout);
    await page.$$eval('#verdict details', (all) =>
      Promise.all(
        all.map((one) => one.open || new Promise((done) => Object.assign(one, { ontoggle: done, open: true }))),
      ),
    );
    const shown = await text('verdict');
    assert.equal(shown.startsWith('✓Valid'), valid, name);
    for (const message of error ? [/request\. (.*)/.exec(error.message)[1]] : causes.map((cause) => cause.message))
      assert.ok(shown.includes(message), `${name}: ${shown}`);
    assert.doesNotMatch(shown, /--(now|signed|header|body|json)/, name);
  }
});

test('the page says what the command line says, of an old signature too', async (t) => {
  const { page, fill } = await open(t);
  const hours = (count) => expectedHeader(SECRET, URL_, '{}', Date.now() + count * 3_600_000);
  for (const [header, status, outcome] of [
    [hours(0), 0, 'valid'],
    [hours(-5), 3, 'untimed'],
    [hours(5), 3, 'untimed'],
    [signedNow(''), 1, 'invalid'],
  ]) {
    const pasted = curl(header, '{}');
    const said = await run([BIN, 'verify', '--request=-'], { input: pasted });
    await fill({ pasted });
    const causes = await page.$$eval('#verdict .causes li', (all) => all.map((one) => one.textContent));
    const [, ...lines] = said.stdout.trim().split('\n');
    assert.deepEqual(
      [said.status, await page.$eval('#verdict .banner', (node) => node.classList[1])],
      [status, outcome],
    );
    assert.deepEqual(
      causes,
      lines.filter((line) => !line.startsWith('note')).map((line) => line.replace(/^\w+: /, '')),
    );
  }
});

test('with no secret entered, the page asks for it before anything else', async (t) => {
  const { fill, text, title } = await open(t, '');
  for (const pasted of ['hello', curl('x', ''), curl(signedNow('**** 4242', 'mine'), '**** 4242')]) {
    await fill({ pasted });
    assert.equal(await title(), 'Enter your secret', pasted);
  }
  await fill({ secret: 'mine' });
  assert.match(await text('verdict'), /^✓Valid/);
});

test('a right signature with no known time is good news, and an unclear time gets a question', async (t) => {
  const { page, fill, text, title } = await open(t);
  await fill({ pasted: curl(expectedHeader(SECRET, URL_, '{}', Date.parse('2026-03-01T12:30:00Z')), '{}') });
  assert.match(await text('verdict'), /^✓The signature is right.*If the server still refuses it/);
  for (const [time, question] of [
    ['2026-03-01 07:30', /which time zone/],
    ['2026-03-01', /At what time/],
    ['1772368200', /in seconds\?/],
  ]) {
    await fill({ 'sent-at': time });
    assert.match(await text('sent-at-error'), question);
    assert.equal(await title(), 'The signature is right');
  }
  const ownFormat = await page.$$eval('#verdict h3 span', (all) => all.at(-1).textContent);
  for (const time of [ownFormat, 'Date: Sun, 01 Mar 2026 12:30:00 GMT', '2026-03-01 07:30:00-05:00']) {
    await fill({ 'sent-at': time });
    assert.deepEqual([await title(), await text('sent-at-error')], ['Valid', ''], time);
  }
  await fill({ 'sent-at': '2026-03-01T17:30:00Z' });
  assert.equal(await title(), 'Right signature, wrong time');
});

test('a file is read wherever it is dropped, and a wrong one is named', async (t) => {
  const { page, view, drop, waitFor } = await open(t);
  const address = page.url();
  await view('sign');
  await drop('#body', 'order.json', '{"n":1}');
  await waitFor('part-body', '{"n":1}');
  await drop('footer p', 'refused.txt', curl(signedNow('{}'), '{}'));
  await waitFor('verdict', 'Valid');
  for (const content of ['hello', Buffer.of(0x89, 0x50, 0xff), Buffer.alloc(33 * 2 ** 20)]) {
    const { stderr } = await run([BIN, 'verify', '--request=-'], { input: content });
    await drop('h1', 'wrong', content);
    await waitFor('verdict', `wrong: ${/request\. (.*)/.exec(stderr)[1]}`);
  }
  assert.deepEqual(
    [page.url(), (await chromium.pages()).filter((one) => one.url().startsWith('file:'))],
    [address, []],
  );
});

test('a large request in the URL field does not erase what was typed under Check', async (t) => {
  const { view, paste, fill, value, waitFor } = await open(t);
  await fill({ pasted: 'my notes' });
  await view('sign');
  await paste('url', curl('x', 'a'.repeat(210_000)));
  await waitFor('pasted-note', 'too long to show');
  assert.equal(await value('pasted'), 'my notes');
});

test('a command in the URL field is checked, not signed, and can then be signed anew', async (t) => {
  const { page, view, paste, fill, text } = await open(t);
  await view('sign');
  await paste('url', `${curl('x', 'a\r\nb')} -X PUT -H 'Content-Type: text/xml'`);
  assert.match(await text('verdict'), /^✕Not validPUT \/api\/v1\/orders\?key=\*\*\*/);
  await page.click('#verdict button');
  const [header, command] = await page.$$eval('#header, #curl', (nodes) => nodes.map((node) => node.textContent));
  assert.equal(header, expectedHeader(SECRET, URL_, 'a\r\nb', timestampOf(header)));
  assert.match(command, /--request PUT.*text\/xml/s);
  for (const url of [curl('x', ''), `"${URL_}"`, `fetch("${URL_}")`]) {
    await fill({ url });
    assert.deepEqual([await text('header'), /URL alone/.test(await text('url-error'))], ['', true]);
  }
});

test('it shows the message that was expected, and marks where the signed text first differs', async (t) => {
  const { page, fill, text } = await open(t);
  const body = `${'x'.repeat(5000)}🌮!`;
  for (const [signed, marks] of [
    [`${TS}${PATH}${body.replace('🌮', '🌯')}`, ['body 🌮', 'value 🌯']],
    [`${TS}/Orders?key=k${body}`, ['url o', 'value O']],
    [`${TS}${PATH}${body}\t;`, ['body ends here', 'value TAB']],
    [`${TS}${PATH}`, ['body x', 'value ends here']],
    [`${TS}${PATH}${body}`, []],
  ]) {
    await fill({
      secret: SECRET,
      pasted: curl(base64(`${TS};${base64(macOf(marks.length ? SECRET : 'other', signed))}`), body),
      signed,
    });
    const marked = await page.$$eval('mark', (all) =>
      all.map((one) => `${one.closest('.url, .body, .value').className} ${one.textContent}`),
    );
    assert.deepEqual(marked, marks);
    assert.equal(await text('verdict .timestamp dd'), `${TS}`);
  }
});

test('it takes a file in any encoding and a long paste, and says what it cannot read', async (t) => {
  const { page, fill, paste, text, upload, waitFor } = await open(t);
  for (const [, content] of savedForms(curl(signedNow('ñ'), 'ñ'))) {
    await upload(Buffer.from(content), 'request.txt', ['pasted-file', 'pasted-note']);
    assert.match(await text('verdict'), /^✓Valid/);
    await page.click('#clear');
    assert.equal(await text('verdict'), '');
  }
  await fill({ pasted: `curl ${URL_} -d "$BODY"` });
  assert.match(await text('verdict'), /Not checked.*shell fills in/);
  await page.click('#load-refused');
  assert.match(await text('verdict'), /Not valid.*whitespace|Not valid.*minified/);

  const long = 'x'.repeat(300_000);
  await paste('pasted', curl(signedNow(long), long));
  await waitFor('verdict', 'Valid');
  await page.click('#clear');
  await paste('pasted', 'x'.repeat(32 * 2 ** 20 + 1));
  await waitFor('verdict', 'over 32 MiB');
});

test('the paste box is in view at once, on a phone too', async (t) => {
  const { page } = await open(t);
  for (const viewport of [
    { width: 360, height: 560 },
    { width: 800, height: 600 },
    { width: 1280, height: 600 },
  ]) {
    await page.setViewport(viewport);
    assert.ok(
      await page.$eval('#pasted', (node) => node.getBoundingClientRect().top + 60 < innerHeight),
      `${viewport.width}`,
    );
  }
});
