// Needs: chromium, curl, puppeteer

import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import axe from 'axe-core';
import { INSECURE_HOST, launch } from '../support/browser.js';
import { startChecker } from '../support/checker.js';
import { BIN, project, readPackageFile, root, startServer, succeed } from '../support/installed.js';
import { headerOver, SECRET, TS, timestampOf } from '../support/oracle.js';
import { openDemo, staticHost } from '../support/page.js';

const [GET, POST] = JSON.parse(readFileSync(new URL('../vectors.json', import.meta.url))).vendor;
const chromium = await launch('chromium');
after(() => chromium.close());

/** At the time of Paytronix's example. */
async function open(t, url) {
  const demo = await openDemo(t, chromium, url);
  await demo.fill({ timestamp: `${TS}` });
  return demo;
}

const headerOf = ({ partialUrl, body, timestamp }) => headerOver(SECRET, partialUrl, body, timestamp);

test("it opens on Paytronix's POST example, and one click loads the GET example", async (t) => {
  const { page, text, shows } = await open(t);
  assert.deepEqual(
    [await text('part-timestamp'), await text('part-url'), await text('part-body')],
    [`${POST.timestamp}`, POST.partialUrl, POST.body],
  );
  assert.equal(await text('header'), headerOf(POST));
  assert.equal(await text('envelope'), `${POST.timestamp};${await text('mac')}`);
  assert.equal(
    new Set(await page.$$eval('#stages dd', (nodes) => nodes.map((node) => getComputedStyle(node).color))).size,
    3,
  );
  assert.equal(await shows('send'), false);
  await page.click('#load-get');
  assert.equal(await text('header'), headerOf({ ...GET, timestamp: TS }));
});

test('www/dist works from a disk', async (t) => {
  assert.equal(await (await open(t, `file://${join(root, 'www/dist/index.html')}`)).text('header'), headerOf(POST));
});

test('the secret starts empty, and what it signs says when it is the made-up one', async (t) => {
  const { page, fill, text, shows } = await open(t);
  assert.deepEqual([await page.$eval('#secret', (node) => node.value), await shows('demo-secret')], ['', true]);
  await fill({ url: `https://h.test/api/v1${POST.partialUrl}` });
  assert.equal(await shows('made-up'), true);
  await page.type('#secret', 'mine ');
  assert.equal(await text('header'), headerOver('mine ', POST.partialUrl, POST.body, TS));
  assert.deepEqual([await shows('made-up'), await shows('demo-secret')], [false, false]);
  assert.match(await text('secret-note'), /whitespace/);
  await fill({ secret: 'mi\u200bne' });
  assert.match(await text('secret-note'), /invisible character/);
});

test('one view shows at a time, and each keeps what was typed', async (t) => {
  const { page, view, fill, shows } = await open(t);
  const shown = () => Promise.all(['sign', 'check', 'postman'].map(shows));
  const typed = { secret: 'mine', url: '/api/v1/mine', body: 'b', pasted: 'curl', signed: 's' };
  await fill(typed);
  assert.deepEqual(await shown(), [true, false, false]);
  await view('check');
  assert.deepEqual(await shown(), [false, true, false]);
  await view('postman');
  assert.deepEqual(await shown(), [false, false, true]);
  await page.goBack();
  await page.waitForSelector('#check', { visible: true });
  for (const [id, value] of Object.entries(typed))
    assert.equal(await page.$eval(`#${id}`, (node) => node.value), value);
});

test('the header follows each keystroke, and invisible characters show', async (t) => {
  const { page, text, fill } = await open(t);
  await fill({ body: '' });
  let body = '';
  for (const key of 'a \né') {
    body += key;
    await page.type('#body', key);
    assert.equal(await text('header'), headerOf({ ...POST, body }));
  }
  await fill({ body: '\ufeffa\t\u00a0\u200b\u202e b\n', 'line-ends': 'CRLF' });
  assert.equal(await text('part-body'), 'BOMaTABU+00A0U+200BU+202E·bCRLF\n');
  assert.equal(await text('header'), headerOf({ ...POST, body: '\ufeffa\t\u00a0\u200b\u202e b\r\n' }));
});

test('the timestamp is fixed or current, and shown as a date', async (t) => {
  const { page, text, fill } = await open(t);
  assert.equal(await text('timestamp-date'), 'Fixed: 2020-03-03 17:02:47.310 UTC');
  const before = Date.now();
  await page.click('#live');
  assert.ok(timestampOf(await text('header')) >= before);
  await page.click('#live');
  assert.equal(timestampOf(await text('header')), TS);
  await fill({ timestamp: `${Number.MAX_SAFE_INTEGER}` });
  assert.equal(await text('timestamp-date'), 'Fixed: too far ahead for a date');
});

test('it offers the URL as it is sent, and signs a file byte for byte', async (t) => {
  const { page, text, fill, shows, upload } = await open(t);
  assert.equal(await shows('url-trap'), false);
  await fill({ url: 'https://h.test/api/v1/a b?q=é#top' });
  await page.click('#use-sent-url');
  assert.deepEqual([await text('part-url'), await shows('url-trap')], ['/a%20b?q=%C3%A9', false]);
  const bytes = Buffer.of(0xef, 0xbb, 0xbf, 13, 10, 255, 0);
  await upload(bytes);
  assert.equal(await text('header'), headerOver(SECRET, '/a%20b?q=%C3%A9', bytes, TS));
  await page.type('#body', 'x');
  assert.equal(await text('header'), headerOver(SECRET, '/a%20b?q=%C3%A9', bytes, TS), 'typing keeps the file');
  await page.click('#body-note button');
  assert.equal(await text('part-body'), POST.body);
});

test('an error stands beside its field, and no header stays', async (t) => {
  const { page, text, fill } = await open(t);
  for (const [id, bad, good] of [
    ['url', 'https://h.test/a', '/api/v1'],
    ['timestamp', '1.5', '7'],
  ]) {
    await fill({ [id]: bad });
    assert.deepEqual(await page.$$eval('[aria-invalid=true]', (nodes) => nodes.map((node) => node.id)), [id]);
    assert.notEqual(await text(`${id}-error`), '');
    assert.deepEqual(
      [await text('header'), await text('curl'), await page.$eval('#copy-header', (node) => node.disabled)],
      ['', '', true],
    );
    await fill({ [id]: good });
    assert.deepEqual([await text(`${id}-error`), (await text('header')).length > 0], ['', true]);
  }
});

test('GET signs no body, and the text is back with POST', async (t) => {
  const { page, text, shows } = await open(t);
  await page.select('#method', 'GET');
  assert.deepEqual([await text('header'), await shows('body')], [headerOf({ ...POST, body: '' }), false]);
  await page.select('#method', 'POST');
  assert.equal(await text('header'), headerOf(POST));
});

test('a copied header or command has the time of copying, unless one was typed', async (t) => {
  const { origin } = await startServer(t, [BIN, 'page', '--port=0']);
  const { page, copy, fill, text } = await openDemo(t, chromium, origin);
  const copiedTimes = async () => [await copy('header'), /ID: (.*)'/.exec(await copy('curl'))[1]].map(timestampOf);
  const before = Date.now();
  assert.ok((await copiedTimes()).every((time) => time >= before));
  assert.equal(JSON.parse((await succeed(['sh', '-c', await copy('curl')])).stdout).valid, true);
  await fill({ timestamp: '7' });
  await page.click('#load-get');
  assert.deepEqual(await copiedTimes(), [7, 7]);
  await copy('fetch');
  assert.match(await text('copied'), /does not use the fixed timestamp/);
});

test('with no WebAssembly, it says so', async (t) => {
  const { page, shows } = await open(t);
  await page.evaluateOnNewDocument(() => delete window.WebAssembly);
  await page.reload();
  assert.deepEqual([await shows('no-wasm'), await shows('secret')], [true, false]);
});

test('the copied curl command and fetch snippet send the very request, whatever its text', async (t) => {
  const { page, fill, copy, upload, text } = await open(t);
  const { origin, seen, close } = await startChecker();
  t.after(close);
  assert.equal(await copy('header'), await text('header'));
  await page.click('#live');

  const sendsBoth = async (body, cwd = project()) => {
    const [curl, snippet] = [await copy('curl'), await copy('fetch')];
    assert.ok(!(curl + snippet).includes(SECRET) && !snippet.includes('</'));
    for (const command of [
      ['sh', '-c', curl],
      ['bash', '-c', curl],
      [process.execPath, '--input-type=module', '-e', snippet],
    ]) {
      await succeed(command, { cwd });
      const sent = seen.pop();
      assert.ok(sent.valid && sent.body.equals(Buffer.from(body)), command.at(-1));
    }
    assert.ok(!existsSync(join(cwd, 'ran')));
  };
  const hostile = `@it's "so" $(touch ran) \`touch ran\` \${HOME} \\n %s !! </script> é\n\n`;
  await fill({ url: `${origin}/api/v1/a b/$(touch ran)'?q=[1]{a,b}'`, body: hostile });
  await sendsBoth(hostile);
  await fill({ body: `-${hostile}\t\u20281`, 'line-ends': 'CRLF' });
  await sendsBoth(`-${hostile}\t\u20281`.replaceAll('\n', '\r\n'));
  for (const size of [300, 100_000]) {
    const bytes = Buffer.from(Array.from({ length: size }, (_, index) => index % 256));
    await sendsBoth(bytes, await upload(bytes, `$(touch ran)'${size}.bin`));
  }
});

test('on an insecure origin, where the browser allows no copying, the page says what to do', async (t) => {
  const url = await staticHost(t);
  const { page, text, waitFor } = await open(t, url.replace('127.0.0.1', INSECURE_HOST));
  await page.click('#copy-header');
  await waitFor('copied', 'Open this page from a file');
  assert.equal(await text('copy-header'), 'Copy header');
});

test('markup in any field stays text', async (t) => {
  const { page, view, fill, text, upload } = await open(t);
  const markup = '<img/src=x/onerror=alert(1)><b>';
  await fill({ secret: markup, url: `https://h.test/api/v1/${markup}`, body: markup, pasted: markup });
  assert.deepEqual([await text('part-url'), await text('part-body')], [`/${markup}`, markup]);
  await upload(Buffer.alloc(40_000, markup), '<img src=x>');
  await view('check');
  await fill({ pasted: `curl '/api/v1/${markup}' -H 'X-PX-Request-ID: ${markup};' -d '${markup}'`, signed: markup });
  assert.match(await text('verdict'), /<img.*<img.*<img/);
  await fill({ timestamp: markup });
  assert.equal(await page.$('img, b'), null);
});

test('under px-hmac page, a button sends the request to the mock, and the secret goes nowhere', async (t) => {
  const { origin } = await startServer(t, [BIN, 'page', '--port=0']);
  const { page, fill, waitFor, text, requests } = await open(t, origin);
  await page.click('#send');
  await waitFor('reply', '401');
  await page.click('#live');
  await page.click('#send');
  await waitFor('reply', '200 OK');
  await fill({ secret: 'PRIVATE' });
  assert.equal(await text('reply'), '');
  await page.click('#send');
  await waitFor('reply', 'so it cannot check yours');

  assert.equal(await page.$eval('#secret', (node) => node.type), 'password');
  await page.click('#show-secret');
  assert.equal(await page.$eval('#secret', (node) => node.type), 'text');
  for (const request of requests) {
    assert.match(request.url(), /^(http:\/\/127\.0\.0\.1:|data:)/);
    assert.doesNotMatch(JSON.stringify([request.url(), request.headers(), request.postData()]), /PRIVATE/);
  }
  const kept = await page.evaluate(async () => [
    location.href,
    document.cookie,
    localStorage.length,
    sessionStorage.length,
    await indexedDB.databases(),
  ]);
  assert.deepEqual(kept, [`${origin}/`, '', 0, 0, []]);
});

test('the CSP stops any call from the static page', async (t) => {
  const { page } = await open(t);
  const { origin, seen, close } = await startChecker();
  t.after(close);
  const outcomes = await page.evaluate(
    (url) => Promise.allSettled([fetch(url), fetch(location.href), Object.assign(new Image(), { src: url }).decode()]),
    origin,
  );
  assert.deepEqual([outcomes.map(({ status }) => status), seen], [Array(3).fill('rejected'), []]);
});

test('it works by keyboard', async (t) => {
  const { page } = await open(t);
  const shared = 'secret show-secret';
  for (const [name, expected] of Object.entries({
    sign: `copy-header copy-curl copy-fetch load-post load-get ${shared} method url body timestamp live part-body`,
    check: `load-refused clear ${shared} pasted pasted-file`,
    postman: 'collection copy-postman copy-postman-check',
  })) {
    await page.focus(`nav a[href="#${name}"]`);
    await page.keyboard.press('Enter');
    await page.waitForSelector(`#${name}`, { visible: true });
    const order = [];
    for (let presses = 0; presses < 20 && order.at(-1) !== expected.split(' ').at(-1); presses++) {
      await page.keyboard.press('Tab');
      order.push(await page.evaluate(() => document.activeElement.id));
    }
    assert.equal(order.filter(Boolean).join(' '), expected);
  }
});

for (const width of [360, 1280]) {
  for (const scheme of ['light', 'dark']) {
    test(`at ${width} px in ${scheme}, nothing overflows and axe-core finds nothing`, async (t) => {
      const { page, view, drop, fill, waitFor } = await open(t);
      await page.setViewport({ width, height: 800 });
      await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: scheme }]);
      await page.evaluate(axe.source);
      const request = {
        method: 'GET',
        url: `/api/v1/${'a'.repeat(99)}`,
        headers: [{ name: 'x-px-request-id', value: '1;' }],
      };
      for (const act of [
        () => fill({ url: `https://h.test/api/v1/a b${'c'.repeat(200)}`, body: '\t{ }\n' }),
        () => page.click('#snippets summary').then(() => fill({ timestamp: 'x' })),
        () => view('check'),
        () => fill({ pasted: 'GET /api/v1/a failed' }),
        () => page.click('#load-refused'),
        () =>
          fill({ secret: SECRET, pasted: `curl /api/v1/a -H 'X-PX-Request-ID: ${headerOver(SECRET, '/a', '', TS)}'` }),
        () => page.click('#compare summary'),
        () => fill({ pasted: JSON.stringify({ log: { entries: [{ request }, { request }] } }), signed: '1 /a' }),
        () => view('postman').then(() => drop('h1', `${'long'.repeat(30)}.json`, { item: [] })),
        () => waitFor('changes', 'Download'),
        () => drop('h1', 'empty.json', '').then(() => waitFor('collection-error', 'empty')),
      ]) {
        await act();
        const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
        assert.deepEqual(
          violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target)}`),
          [],
        );
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      }
    });
  }
}

test("the scripts to paste are the package's own", async (t) => {
  const { view, copy } = await open(t);
  await view('postman');
  for (const name of ['postman', 'postman-check']) assert.equal(await copy(name), readPackageFile(`tools/${name}.js`));
});
