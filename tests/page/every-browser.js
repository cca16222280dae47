// The tests of the page that run in more than one browser.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launch, openPage } from '../support/browser.js';
import { packageFile, until } from '../support/installed.js';
import { expectedHeader, SECRET, TS } from '../support/oracle.js';
import { openDemo } from '../support/page.js';

const FILE = pathToFileURL(packageFile('px-hmac.html')).href;

export const URL_ = `https://h.test/api/v1/orders?key=k`;
export const signedNow = (body, secret = SECRET) => expectedHeader(secret, URL_, body, Date.now());
export const curl = (header, body) => `curl '${URL_}' \\\n  -H 'X-PX-Request-ID: ${header}' \\\n  --data-raw '${body}'`;

export const ORDERS = JSON.stringify({
  info: { name: 'Commandes é', schema: 'https://schema.getpostman.com/json/collection/v2.1.0/collection.json' },
  item: [{ name: 'order', request: { method: 'POST', url: '{{base}}/orders', body: { mode: 'raw', raw: 'é 🌮' } } }],
});

export function testViewsFromDiskIn(name) {
  test(`${name}: each view works from a disk`, async (t) => {
    const page = await openPage(t, name, FILE);
    const text = (id) => page.evaluate((given) => document.getElementById(given).textContent, id);
    const enter = (view, values) =>
      page.evaluate(
        (hash, given) => {
          location.hash = hash;
          for (const [id, value] of Object.entries(given))
            Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event('input', { bubbles: true }));
        },
        view,
        values,
      );
    await until(() => text('header'));
    assert.equal(await page.evaluate(() => getComputedStyle(document.querySelector('nav')).display), 'flex');

    const [secret, url, body] = ['mine', 'https://h.test/api/v1/menu?q=a~b', '{"é":"🌮"}'];
    await enter('sign', { secret, url, body, timestamp: TS });
    assert.equal(await text('header'), expectedHeader(secret, url, body, TS));

    const header = expectedHeader(secret, url, '', Date.now());
    await enter('check', { pasted: `curl '${url}' -H 'X-PX-Request-ID: ${header}' -d '${body}'` });
    assert.match(await text('verdict'), /^✕Not valid.*signed no body/);

    await enter('postman', {});
    await page.evaluate((content) => {
      const dataTransfer = { files: [new File([content], 'orders.json')] };
      document.body.dispatchEvent(Object.assign(new Event('drop', { bubbles: true }), { dataTransfer }));
    }, ORDERS);
    await until(async () => /Download orders\.signed\.json/.test(await text('changes')));
  });
}

export function testLineEndsIn(name) {
  test(`${name}: pasted text keeps its CRs, through edits too`, async (t) => {
    const browser = await launch(name);
    const { page, view, paste, fill, text } = await openDemo(t, browser);
    t.after(() => browser.close());
    const assertBody = async (body, lineEnds) => {
      assert.equal(await text('header'), expectedHeader(SECRET, URL_, body));
      assert.equal(await page.$eval('#line-ends', (node) => node.value), lineEnds);
    };
    await page.click('#body-options summary');
    await fill({ url: URL_, timestamp: `${TS}` });
    await paste('body', 'a\nb');
    await paste('body', 'a\r\nb');
    await assertBody('a\r\nb', 'CRLF');
    await page.keyboard.press('Enter');
    await paste('body', 'c\nd\re', { replaces: false });
    await assertBody('a\r\nb\r\nc\nd\re', 'Mixed');
    for (const key of ['ArrowLeft', 'ArrowLeft', 'Backspace', 'Backspace']) await page.keyboard.press(key);
    await assertBody('a\r\nb\r\nc\re', 'Mixed');
    await page.select('#line-ends', 'LF');
    await assertBody('a\nb\nc\ne', 'LF');

    await view('check');
    await paste('pasted', curl(signedNow('a\r\nb\nc'), 'a\r\nb\nc'));
    assert.match(await text('verdict'), /^✓Valid/);
  });
}
