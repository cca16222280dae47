// Processor time for a whole request in an API tool, with our script and with a crypto-js script like Paytronix's.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startChecker } from '../tests/support/checker.js';
import { SECRET } from '../tests/support/oracle.js';
import { median, processorTime } from './timing.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const bru = realpathSync(join(root, 'tests/node_modules/.bin/bru'));
const ROUNDS = 5;
const PATH = '/api/v1/orders/7/items?key=k';
const BODY = '{"id":"xxx","quantity":1,"size":""}';

/** @type {(name: string) => string} */
const ourScript = (name) => readFileSync(join(root, `pkg/tools/${name}.js`), 'utf8');

/** @type {(url: string, body: string, secret: string) => string} Each argument is an expression in the tool's script API. */
const withCryptoJs = (url, body, secret) => `const now = Date.now();
const mac = CryptoJS.HmacSHA256(now + ${url}.split('/api/v1')[1] + ${body}, ${secret}).toString(CryptoJS.enc.Base64);
const value = CryptoJS.enc.Utf8.parse(now + ';' + mac).toString(CryptoJS.enc.Base64);`;

/** @typedef {(origin: string, count: number) => Promise<number>} Run Gives milliseconds of processor time. */

/** @type {(scripts: Record<string, string>, rewrites?: boolean) => Run} `scripts` is keyed by Postman event. */
const inPostman = (scripts, rewrites) => (origin, count) => {
  const request = { method: 'POST', url: origin + PATH, body: { mode: 'raw', raw: BODY } };
  const collection = {
    variable: [{ key: 'hmac_secret', value: SECRET }],
    event: Object.entries(scripts).map(([listen, exec]) => ({ listen, script: { exec } })),
    item: Array(count).fill({ request }),
  };
  const file = join(root, 'target/bench/collection.json');
  writeFileSync(file, JSON.stringify(collection));
  const command = [join(root, 'pkg/cli.js'), 'postman', file, '--out=-'];
  if (rewrites) writeFileSync(file, execFileSync(process.execPath, command, { stdio: 'pipe' }));
  const source = `const collection = new (require('postman-collection').Collection)(require(${JSON.stringify(file)}));
    new (require('postman-runtime').Runner)().run(collection, {}, (_, run) => run.start({ done: () => process.exit() }));`;
  return processorTime(join(root, 'tests'), ['-e', source]);
};

/** @type {(script: string) => Run} */
const inBruno = (script) => (origin, count) => {
  const store = createRequire(bru)('@usebruno/filestore');
  const [cwd, format] = [join(root, 'target/bench/bruno'), { format: 'yml' }];
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  const config = { version: '1', name: 'bench', type: 'collection' };
  const collection = { request: { script: { req: script } } };
  writeFileSync(join(cwd, 'opencollection.yml'), store.stringifyCollection(collection, config, format));
  for (let seq = 1; seq <= count; seq++) {
    const request = { method: 'POST', url: origin + PATH, body: { mode: 'text', text: BODY } };
    const item = { type: 'http-request', name: `${seq}`, seq, request };
    writeFileSync(join(cwd, `${seq}.yml`), store.stringifyRequest(item, format));
  }
  return processorTime(cwd, [bru, 'run', '--sandbox', 'safe', '--env-var', `hmac_secret=${SECRET}`]);
};

const POSTMAN_CRYPTO_JS = `${withCryptoJs('pm.variables.replaceIn(pm.request.url.toString())', 'pm.request.body.raw', "pm.variables.get('hmac_secret')")}
  pm.request.headers.add({ key: 'X-PX-Request-ID', value });`;
const BRUNO_CRYPTO_JS = `const CryptoJS = require('crypto-js');
  ${withCryptoJs('req.getUrl()', 'req.getBody({ raw: true })', "bru.getEnvVar('hmac_secret')")}
  req.setHeader('X-PX-Request-ID', value);`;

/** @type {Record<string, [run: Run, count: number]>} */
const ROUTES = {
  'postman-runtime: crypto-js': [inPostman({ prerequest: POSTMAN_CRYPTO_JS }), 200],
  'postman-runtime: pasted': [inPostman({ prerequest: ourScript('postman') }), 200],
  'postman-runtime: pasted, with the check': [
    inPostman({ prerequest: ourScript('postman'), test: ourScript('postman-check') }),
    200,
  ],
  'postman-runtime: a signed copy': [inPostman({}, true), 200],
  "Bruno's safe mode: crypto-js": [inBruno(BRUNO_CRYPTO_JS), 30],
  "Bruno's safe mode: pasted": [inBruno(ourScript('bruno')), 30],
};

/**
 * Median milliseconds per request, by route: the time that `count` more requests add to a run of one, over `count`.
 * @returns {Promise<Record<string, Record<string, number>>>}
 */
export async function measureTools() {
  mkdirSync(join(root, 'target/bench'), { recursive: true });
  const { origin, seen, close } = await startChecker();
  const routes = Object.entries(ROUTES).map(([name, [run, count]]) => ({ name, run, count, times: [] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, run, count, times } of routes) {
      times.push(((await run(origin, count + 1)) - (await run(origin, 1))) / count);
      if (seen.splice(0).filter(({ valid }) => valid).length !== count + 2)
        throw new Error(`${name} did not sign every request.`);
    }
  }
  close();
  return Object.fromEntries(routes.map(({ name, times }) => [name, { ms: median(times) }]));
}
