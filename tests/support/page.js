// The demo page, and the things that a user does on it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveFiles } from './browser.js';
import { project, root } from './installed.js';

/** From a plain static host, under a sub-path. */
export async function staticHost(t) {
  const origin = await serveFiles(t, (path) => readFileSync(join(root, 'www/dist', /^\/some\/path(.*)/.exec(path)[1])));
  return `${origin}/some/path/`;
}

export async function openDemo(t, browser, url) {
  const page = await browser.newPage();
  const [errors, requests] = [[], []];
  page.on('pageerror', (error) => errors.push(error.message)).on('request', (request) => requests.push(request));
  t.after(() => page.close().then(() => assert.deepEqual(errors, [])));
  await page.goto(url ?? (await staticHost(t)));
  const text = (id) => page.$eval(`#${id}`, (node) => node.textContent);
  /** As a paste does. It first opens the field's panel. */
  const fill = async (values) => {
    for (const [id, value] of Object.entries(values)) {
      await page.$eval(
        `#${id}`,
        (node, given) =>
          Object.assign(node.closest('.panel') ?? {}, { open: true }) &&
          Object.assign(node, { value: given }).dispatchEvent(
            new InputEvent('input', { bubbles: true, inputType: 'insertFromPaste' }),
          ),
        value,
      );
    }
  };
  const waitFor = (id, words) =>
    page.waitForFunction(
      (i, w) => document.getElementById(i).textContent.includes(w),
      { polling: 'mutation' },
      id,
      words,
    );
  const upload = async (content, name = 'body.bin', [picker, note] = ['file', 'body-note']) => {
    const cwd = project({ [name]: content });
    await (await page.$(`#${picker}`)).uploadFile(join(cwd, name));
    await waitFor(note, `${content.length} bytes`);
    return cwd;
  };
  const copy = async (id) => {
    await browser
      .defaultBrowserContext()
      .overridePermissions(new URL(page.url()).origin, ['clipboard-read', 'clipboard-sanitized-write']);
    await page.$eval(`#copy-${id}`, (node) => node.classList.remove('done'));
    await page.click(`#copy-${id}`);
    await page.waitForSelector(`#copy-${id}.done`);
    return page.evaluate(() => navigator.clipboard.readText());
  };
  /** With the command for headless Chromium on macOS, which has no such keys. */
  const shortcut = async (key, command) => {
    await page.keyboard.down('Control');
    await page.keyboard.press(key, { commands: [command] });
    await page.keyboard.up('Control');
  };
  /** Through the real clipboard, over all that the field has or else at its caret. */
  const paste = async (id, content, { replaces = true } = {}) => {
    await page.click('h1');
    await page.evaluate((given) => navigator.clipboard.writeText(given), content);
    await page.$eval(`#${id}`, (node, all) => node.focus() ?? (all && node.select()), replaces);
    await shortcut('v', 'Paste');
  };
  const shows = (id) => page.$eval(`#${id}`, (node) => node.checkVisibility());
  const view = async (name) => {
    await page.click(`nav a[href="#${name}"]`);
    await page.waitForSelector(`#${name}`, { visible: true });
  };
  /** As from a file manager. Chromium opens the file in the tab unless the page takes it. */
  const drop = async (selector, name, content, others = {}) => {
    const cwd = project({ [name]: content, ...others });
    const files = [name, ...Object.keys(others)].map((each) => join(cwd, each));
    const target = await page.$(selector);
    await target.scrollIntoView();
    const { x, y } = await target.clickablePoint();
    const client = await page.createCDPSession();
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await client.send('Input.dispatchDragEvent', { type, x, y, data: { items: [], files, dragOperationsMask: 1 } });
  };
  const value = (id) => page.$eval(`#${id}`, (node) => node.value);
  /** The banner's title, without its icon. */
  const title = (id = 'verdict') =>
    page.$eval(`#${id}`, (node) => node.querySelector('.banner strong')?.textContent ?? '');
  const nextFrame = () => page.evaluate(() => new Promise(requestAnimationFrame).then(() => {}));
  const isInView = async (selector) =>
    (await nextFrame()) ??
    page.$$eval(
      selector,
      (nodes) =>
        nodes.length > 0 &&
        nodes
          .map((node) => node.getBoundingClientRect())
          .every(({ top, bottom }) => top >= -1 && bottom <= innerHeight + 1),
    );
  return {
    isInView,
    value,
    title,
    shortcut,
    page,
    view,
    drop,
    text,
    fill,
    waitFor,
    upload,
    copy,
    paste,
    shows,
    requests,
  };
}
