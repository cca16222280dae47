// The docs' examples that need a browser and a framework.
// Needs: chromium, webkit, frameworks, puppeteer

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { README_EXAMPLE } from '../fetch/readme.js';
import { bundle, checker } from '../fetch/recipes.js';
import { OTHER_BROWSERS, openPage, serveFiles } from '../support/browser.js';
import { toolExample } from '../support/docs.js';
import { BIN, startServer } from '../support/installed.js';

async function open(t, browser, script, more = {}) {
  const html = '<!doctype html><div id="swagger-ui"></div><script src="app.js"></script>';
  const files = { '/index.html': html, '/app.js': script, ...more };
  return openPage(t, browser, await serveFiles(t, (path) => files[path]));
}

const isElsewhere = !OTHER_BROWSERS.includes('webkit') && 'WebKitGTK needs Linux';

test("the README's signed fetch, in WebKit", { skip: isElsewhere }, async (t) => {
  const { origin, arrived } = await checker(t);
  const page = await open(t, 'webkit', bundle(README_EXAMPLE, origin, "export { default } from './example.js';"));
  assert.equal(await page.evaluate(async () => (await app.default()).status), 200);
  assert.deepEqual(arrived(), [[true, '/api/v1/orders/7/items?key=k', 'id=fish+tacos']]);
});

test("Angular's HttpClient", async (t) => {
  const [own, other] = [await checker(t), await checker(t)];
  const main = `import '@angular/compiler';
    import { HttpClient } from '@angular/common/http';
    import { provideZonelessChangeDetection } from '@angular/core';
    import { createApplication } from '@angular/platform-browser';
    import { providers } from './example.js';
    const started = createApplication({ providers: [provideZonelessChangeDetection(), providers] });
    export const call = async (...args) => {
      const answer = (await started).injector.get(HttpClient).request(...args);
      return new Promise((done) => answer.subscribe({ next: () => done('ok'), error: (e) => done(e.code ?? e.status) }));
    };`;
  const page = await open(t, 'chromium', bundle(toolExample('// In an Angular app'), own.origin, main));
  const outcomes = await page.evaluate(
    async (url, otherUrl) => [
      await app.call('GET', `${url}/café|?a=1`, { params: { q: "O'Brien & é~", id: [1, 2] } }),
      await app.call('POST', url, { body: { id: 'é' } }),
      await app.call('POST', url, { body: new FormData() }),
      await app.call('GET', otherUrl),
    ],
    `${own.origin}/api/v1/a`,
    `${other.origin}/api/v1/a`,
  );
  assert.deepEqual(outcomes, ['ok', 'ok', 'invalid_body', 401]);
  assert.deepEqual(own.arrived(), [
    [true, '/api/v1/a/caf%C3%A9%7C?a=1&q=O%27Brien%20%26%20%C3%A9~&id=1&id=2', ''],
    [true, '/api/v1/a', '{"id":"é"}'],
  ]);
  assert.equal(other.seen[0].signed, false);
});

test('a kiosk whose clock is a day behind', async (t) => {
  const kiosk = (origin) => bundle(toolExample("// In a kiosk's page"), origin);
  const [mock, hidesDate] = [await startServer(t, [BIN, 'mock', '--port=0']), await checker(t)];
  const page = await open(t, 'chromium', kiosk(mock.origin));
  const statuses = await page.evaluate(async () => {
    const { now } = Date;
    Date.now = () => now() - 86_400_000;
    const before = await app.api('/menu');
    await app.setClock();
    return [before.status, (await app.api('/menu')).status];
  });
  assert.deepEqual(statuses, [401, 200]);

  await page.addScriptTag({ content: kiosk(hidesDate.origin) });
  await assert.rejects(
    page.evaluate(() => app.setClock()),
    /does not show its Date/,
  );
});

test('Swagger UI', async (t) => {
  const [own, other] = [await checker(t), await checker(t)];
  const post = {
    parameters: [{ name: 'note', in: 'query', schema: { type: 'string', default: "O'Brien: é" } }],
    requestBody: { content: { 'application/json': { schema: { type: 'object' }, example: { id: 'é' } } } },
    responses: { 200: { description: 'Done' } },
  };
  const description = {
    openapi: '3.0.3',
    info: { title: 'Orders', version: '1' },
    servers: [{ url: `${own.origin}/api/v1` }],
    paths: { '/orders': { post }, '/elsewhere': { post, servers: [{ url: `${other.origin}/api/v1` }] } },
  };
  const script = bundle(toolExample('// In a page with Swagger UI'), own.origin);
  const page = await open(t, 'chromium', script, { '/openapi.json': JSON.stringify(description) });
  const tryOut = async (name) => {
    const find = (selector) => page.locator(`#operations-default-post_${name} ${selector}`);
    for (const button of ['.opblock-summary-control', '.try-out__btn', '.execute']) await find(button).click();
    return find('.live-responses-table tbody')
      .map((node) => node.textContent)
      .wait();
  };
  assert.match(await tryOut('orders'), /^200/);
  assert.deepEqual(own.arrived(), [[true, '/api/v1/orders?note=O%27Brien%3A%20%C3%A9', '{\n  "id": "é"\n}']]);
  assert.match(await tryOut('elsewhere'), /never sent to another/);
  assert.deepEqual(other.seen, []);
});
