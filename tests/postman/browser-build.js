// postman-runtime's browser build in Chromium, which sends with the browser's own means.

import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { launch } from '../support/browser.js';
import { listen } from '../support/checker.js';
import { environmentFor, runWith } from './runners.js';

const require = createRequire(import.meta.url);

/** `run` is as one of RUNNERS. */
export async function inBrowser() {
  // The build does not export the classes that a run needs. This keeps them as its runner loads them.
  const runtime = readFileSync(require.resolve('postman-runtime/dist/index.js'), 'utf8');
  const exposed = runtime.replace(/\b\w+\("postman-collection"\)/, '(self.Sdk=$&)');
  let takeSeen;
  const server = createServer((request, response) => {
    response.setHeader('content-type', `text/${request.url === '/' ? 'html' : 'javascript'}; charset=utf-8`);
    response.end(
      request.url === '/seen'
        ? JSON.stringify(takeSeen())
        : { '/': '<script src="/runtime.js"></script>', '/runtime.js': exposed }[request.url],
    );
  });
  const { origin, close } = await listen(server);
  const browser = await launch('chromium');
  const page = await browser.newPage();
  await page.goto(origin);

  async function run(definition, checker, { variables, ...options } = {}) {
    const arrived = [];
    // The page knows an arrival by its number.
    takeSeen = () => checker.seen.splice(0).map((sent) => arrived.push(sent) - 1);
    const askServer = () => {
      const request = new XMLHttpRequest();
      request.open('GET', '/seen', false);
      request.send();
      return JSON.parse(request.responseText);
    };
    const given = JSON.stringify([definition, environmentFor(checker, variables), options]);
    const results = await page.evaluate(`(${runWith})({ ...Sdk, ...PostmanRuntime }, ...${given}, ${askServer})`);
    return results.map(({ all, sent, ...rest }) => ({
      ...rest,
      all: all.map((at) => arrived[at]),
      sent: arrived[sent],
    }));
  }
  return { run, close: () => Promise.all([close(), browser.close()]) };
}
