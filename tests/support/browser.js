import { createServer } from 'node:http';
import { extname } from 'node:path';
import puppeteer from 'puppeteer-core';
import { CHROMIUM_FLAGS } from './browser-settings.js';
import { listen } from './checker.js';
import { programPath } from './installed.js';
import { launchWebKit } from './webkit.js';

export { INSECURE_HOST, OTHER_BROWSERS } from './browser-settings.js';

export function launch(name, settings = {}) {
  const executablePath = programPath(name);
  if (name === 'webkit') return launchWebKit(executablePath);
  return puppeteer.launch(
    name === 'firefox'
      ? { browser: 'firefox', executablePath, timeout: 120_000, ...settings }
      : { executablePath, args: CHROMIUM_FLAGS, timeout: 120_000, ...settings },
  );
}

/** A page in a browser of its own, until the test ends. */
export async function openPage(t, name, url) {
  const browser = await launch(name);
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

/** Serves what `read` gives for a path, until the test ends. */
export async function serveFiles(t, read, headers = {}) {
  const types = { '.js': 'text/javascript', '.css': 'text/css' };
  const server = createServer((request, response) => {
    const path = request.url.split('?')[0].replace(/\/$/, '/index.html');
    try {
      const content = read(path);
      response
        .writeHead(200, { 'content-type': `${types[extname(path)] ?? 'text/html'}; charset=utf-8`, ...headers })
        .end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  const { origin, close } = await listen(server);
  t.after(close);
  return origin;
}
