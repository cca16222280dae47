// After a paste, a drop or a chosen file, the start of the result is in view. Typing does not scroll the page.
// Needs: chromium, puppeteer

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { PAYTRONIX_LIKE } from '../postman/paytronix-like.js';
import { launch } from '../support/browser.js';
import { SECRET } from '../support/oracle.js';
import { openDemo } from '../support/page.js';
import { curl, signedNow } from './every-browser.js';

const chromium = await launch('chromium');
after(() => chromium.close());

const COMMAND = curl(signedNow('{}'), '{}');
const event = [{ listen: 'prerequest', script: { exec: PAYTRONIX_LIKE.replace('hmac_secret', 'key') } }];
const EDITED = { item: Array.from({ length: 120 }, (_, at) => ({ name: `order ${at}`, request: '/api/v1/a', event })) };

for (const [width, height] of [
  [320, 568],
  [375, 553],
  [390, 660],
  [1280, 600],
]) {
  test(`at ${width}×${height}`, async (t) => {
    const { page, view, fill, paste, drop, upload, waitFor, isInView } = await openDemo(t, chromium);
    await page.setViewport({ width, height });
    await paste('body', '{}');
    assert.ok(await isInView('#header'));

    await view('check');
    await fill({ secret: SECRET });
    for (const [words, act] of [
      ['Valid', () => paste('pasted', COMMAND)],
      ['Not checked', () => paste('pasted', signedNow(''))],
      ['Valid', () => drop('h1', 'a.txt', COMMAND)],
      ['Not valid', () => upload(curl(signedNow(''), '{ }'), 'b.txt', ['pasted-file', 'pasted-note'])],
    ]) {
      await page.evaluate(() => scrollTo(0, 0));
      await act();
      await waitFor('verdict', words);
      assert.ok(await isInView('#verdict > .banner'), words);
    }

    await page.click('#clear');
    await page.evaluate(() => scrollTo(0, 0));
    await page.type('#pasted', 'curl /api/v1/a');
    assert.equal(await page.evaluate(() => scrollY), 0);

    await view('postman');
    await drop('h1', 'orders.json', EDITED);
    await waitFor('changes', '120 of 120 requests');
    assert.ok(await isInView('#changes .offer-start :is(li, button)'));
    await drop('h1', 'empty.json', '');
    await waitFor('collection-error', 'empty');
    assert.ok(await isInView('#collection-error'));
  });
}
