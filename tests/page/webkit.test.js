import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BROWSERS, openPage } from '../support/browser.js';
import { until } from '../support/installed.js';
import { expectedHeader, SECRET, TS } from '../support/oracle.js';
import { staticHost } from '../support/page.js';

test('the page signs in WebKit', { skip: !BROWSERS.includes('webkit') && 'WebKitGTK needs Linux' }, async (t) => {
  const page = await openPage(t, 'webkit', await staticHost(t));
  const shown = () => page.evaluate(() => document.getElementById('header').textContent);
  await until(shown);

  const values = { secret: `${SECRET}-2`, url: 'https://h.test/api/v1/menu?q=a~b', body: '{"é":"🌮"}', timestamp: TS };
  await page.evaluate((given) => {
    for (const [id, value] of Object.entries(given)) {
      Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event('input', { bubbles: true }));
    }
  }, values);
  assert.equal(await shown(), expectedHeader(values.secret, values.url, values.body, TS));
});
