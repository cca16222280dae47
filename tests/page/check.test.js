// Checking a refused request on the page.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launch } from '../support/browser.js';
import { startChecker } from '../support/checker.js';
import { record } from '../support/devtools.js';
import { savedForms } from '../support/files.js';
import { BIN, run } from '../support/installed.js';
import { base64, expectedHeader, headerOver, macOf, SECRET, TS, timestampOf } from '../support/oracle.js';
import { openDemo } from '../support/page.js';
import { essence, readPaste } from '../support/reader.js';

const chromium = await launch('chromium');
after(() => chromium.close());
const open = (t) => openDemo(t, chromium);

const PATH = '/orders?key=k';
const URL_ = `https://h.test/api/v1${PATH}`;
const curl = (header, body) => `curl '${URL_}' \\\n  -H 'X-PX-Request-ID: ${header}' \\\n  --data-raw '${body}'`;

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
  assert.throws(() => readPaste(cmd[1]), /left out the accents/);

  const { status, stdout } = await run([BIN, 'verify', '--request=-', '--json'], { input: har });
  const codes = JSON.parse(stdout).requests.map(({ causes }) => causes.map(({ code }) => code).join());
  assert.deepEqual([status, codes], [1, ['', '', 'query_omitted', 'prefix_signed']]);

  const { page, paste, text, waitFor } = await open(t);
  await paste('pasted', har);
  await waitFor('verdict', 'Valid API calls: 2 of 4');
  const listed = await page.$$eval('#verdict details', (all) =>
    all.map((one) => `${one.open} ${one.querySelector('summary span').textContent}`),
  );
  assert.deepEqual(listed, ['false Valid', 'false Valid', 'true Not valid', 'false Not valid']);
  assert.match(await text('verdict details[open]'), /signed the path without the query/);
  await paste('pasted', bash[1], { replaces: false });
  await waitFor('verdict', 'Valid: this secret');
});

for (const name of ['chromium', 'firefox']) {
  test(`${name}: pasted text keeps its CRs, through edits too`, async (t) => {
    const browser = name === 'chromium' ? chromium : await launch(name);
    const { page, paste, fill, text } = await openDemo(t, browser);
    if (browser !== chromium) t.after(() => browser.close());
    const assertBody = async (body, lineEnds) => {
      assert.equal(await text('header'), expectedHeader(SECRET, URL_, body));
      assert.equal(await page.$eval('#line-ends', (node) => node.value), lineEnds);
    };
    await fill({ url: URL_ });
    await paste('body', 'a\nb');
    await paste('body', 'a\r\nb');
    await assertBody('a\r\nb', 'CRLF');
    await fill({ pasted: expectedHeader(SECRET, URL_, 'a\r\nb') });
    assert.match(await text('verdict'), /Valid:/);
    await fill({ pasted: expectedHeader(SECRET, URL_, 'a\nb') });
    assert.match(await text('verdict'), /Not valid/);

    await page.keyboard.press('Enter');
    await paste('body', 'c\nd\re', { replaces: false });
    await assertBody('a\r\nb\r\nc\nd\re', 'Mixed');
    for (const key of ['ArrowLeft', 'ArrowLeft', 'Backspace', 'Backspace']) await page.keyboard.press(key);
    await assertBody('a\r\nb\r\nc\re', 'Mixed');
    await page.select('#line-ends', 'LF');
    await assertBody('a\nb\nc\ne', 'LF');

    await paste('pasted', curl(expectedHeader(SECRET, URL_, 'a\r\nb\nc'), 'a\r\nb\nc'));
    assert.match(await text('verdict'), /Valid:/);
  });
}

test("a header alone is checked against the fields, last week's too", async (t) => {
  const { text, fill } = await open(t);
  const timestamp = Date.now() - 7.2 * 86_400_000;
  const header = expectedHeader(SECRET, URL_, '{}', timestamp);
  await fill({ pasted: header });
  assert.match(await text('verdict'), /example's URL and body.*Not valid.*made-up secret/);
  await fill({ url: URL_, body: '{}' });
  for (const pasted of [`X-PX-Request-ID: ${header} `, `"${header}"`, `-H 'X-PX-Request-ID: ${header}' \\\n`]) {
    await fill({ pasted });
    assert.match(await text('verdict'), new RegExp(`Valid:.*7 days behind.*${timestamp};.{44}$`), pasted);
  }
  await fill({ pasted: expectedHeader(SECRET, URL_, '', timestamp) });
  assert.match(await text('verdict'), /Not valid\.The client signed no body/);
  await fill({ method: 'GET' });
  assert.match(await text('verdict'), /Valid:/);
  await fill({ pasted: expectedHeader(SECRET, URL_, '', Date.now() + 86_000_000) });
  assert.match(await text('verdict'), /Not valid: the signature matches.*ahead of/);
  await fill({ pasted: expectedHeader(SECRET, URL_, '', timestamp * 1000) });
  assert.match(await text('verdict ul'), /^(?!.*behind).*microseconds/);
  await fill({ url: '/api/v1/a b', pasted: headerOver(SECRET, '/a b', '', TS) });
  assert.match(await text('verdict'), /Valid.*would not send the URL as it is typed/);
  await fill({ pasted: base64(`${TS};System.Byte[]`) });
  assert.match(await text('verdict'), /Not valid.*decoded.*1583254967310;System\.Byte\[\]$/);
});

test('a command in the URL field is checked, not signed, and can then be signed anew', async (t) => {
  const { page, paste, fill, text } = await open(t);
  await paste('url', `${curl('x', 'a\r\nb')} -X PUT -H 'Content-Type: text/xml'`);
  assert.match(await text('verdict'), /^PUT \/api\/v1\/orders\?key=\*\*\*Not valid/);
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
      signed,
      pasted: curl(base64(`${TS};${base64(macOf(marks.length ? SECRET : 'other', signed))}`), body),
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
  for (const [, content] of savedForms(curl(expectedHeader(SECRET, URL_, 'ñ'), 'ñ'))) {
    await upload(Buffer.from(content), 'request.txt', ['pasted-file', 'pasted-note']);
    assert.match(await text('verdict'), /Valid:/);
    await page.click('#clear');
    assert.equal(await text('verdict'), '');
  }
  await fill({ pasted: `curl ${URL_} -d "$BODY"` });
  assert.deepEqual([await text('verdict'), /shell fills in/.test(await text('pasted-error'))], ['', true]);
  await page.click('#load-refused');
  assert.match(await text('verdict'), /Not valid.*whitespace|Not valid.*minified/);

  const long = 'x'.repeat(300_000);
  await paste('pasted', curl(expectedHeader(SECRET, URL_, long), long));
  await waitFor('verdict', 'Valid:');
  await page.click('#clear');
  await paste('pasted', 'x'.repeat(32 * 2 ** 20 + 1));
  await waitFor('pasted-error', 'over 32 MiB');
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
      await page.$eval('#pasted', (node) => node.getBoundingClientRect().bottom < innerHeight),
      `${viewport.width}`,
    );
  }
});
