// What people call: the signed fetch, the proxy and the command line, each at a usual size and at ten times that.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createSignedFetch, signRequest } from '../pkg/index.js';
import { SECRET } from '../tests/support/oracle.js';
import { median, processorTime } from './timing.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const [cli, cwd] = [join(root, 'pkg/cli.js'), join(root, 'target/bench')];
const PATH = '/api/v1/orders/7/items?key=k';
const SCALES = { usual: 1, 'ten times': 10 };
const ROUNDS = 15;
const REQUESTS = 200;

/** @type {(scale: number) => string} About 2 kB of JSON for each step of `scale`. */
const orderOf = (scale) => JSON.stringify(Array(40 * scale).fill({ id: 'taco', quantity: 1, note: 'más jalapeño' }));

/**
 * The median of each row at each scale. In each round, every cell takes a turn.
 * @param {Record<string, (scale: number) => Promise<number>>} rows
 * @returns {Promise<Record<string, Record<string, number>>>}
 */
async function measureRows(rows) {
  const cells = Object.keys(rows).flatMap((row) => Object.keys(SCALES).map((column) => ({ row, column, times: [] })));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { row, column, times } of cells) times.push(await rows[row](SCALES[column]));
  }
  const table = Object.fromEntries(Object.keys(rows).map((row) => [row, {}]));
  for (const { row, column, times } of cells) table[row][column] = median(times);
  return table;
}

/** @type {(send: typeof fetch, origin: string) => (scale: number) => Promise<number>} Milliseconds for one POST. */
const posting = (send, origin) => async (scale) => {
  const init = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: orderOf(scale) };
  const start = performance.now();
  for (let count = 0; count < REQUESTS; count++) {
    const response = await send(origin + PATH, init);
    if ((await response.text()) !== 'ok') throw new Error(`A request got ${response.status}.`);
  }
  return (performance.now() - start) / REQUESTS;
};

export async function measureRequests() {
  const server = createServer((request, response) => request.resume().on('end', () => response.end('ok')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const proxy = spawn(process.execPath, [cli, 'proxy', `--upstream=${origin}`, '--port=0'], {
    env: { ...process.env, PX_HMAC_SECRET: SECRET },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [proxyOrigin] = /http:\/\/[\d.:]+/.exec(await once(proxy.stdout, 'data'));
    proxy.stdout.resume();
    return await measureRows({
      'plain fetch': posting(fetch, origin),
      'the signed fetch': posting(createSignedFetch({ secret: SECRET }), origin),
      'plain fetch, through the proxy': posting(fetch, proxyOrigin),
    });
  } finally {
    proxy.kill();
    server.close().closeAllConnections();
  }
}

/** @type {(count: number) => string} */
function harOf(count) {
  const [url, text, now] = [`https://h.test${PATH}`, orderOf(1), Date.now()];
  const entries = Array.from({ length: count }, (_, at) => {
    const headers = [{ name: 'X-PX-Request-ID', value: signRequest(SECRET, url, text, now + at) }];
    return { startedDateTime: new Date(now + at), request: { method: 'POST', url, headers, postData: { text } } };
  });
  return JSON.stringify({ log: { entries } }, null, 2);
}

/** @type {(count: number) => string} */
function collectionOf(count) {
  const item = Array.from({ length: count }, (_, at) => ({
    name: `Order ${at}`,
    event: [
      { listen: 'prerequest', script: { exec: [`pm.variables.set('order', ${at});`] } },
      { listen: 'test', script: { exec: ["pm.test('is accepted', () => pm.response.to.have.status(200));"] } },
    ],
    request: { method: 'POST', url: `{{origin}}${PATH}`, body: { mode: 'raw', raw: orderOf(1) } },
  }));
  return JSON.stringify({ info: { name: 'Orders' }, item }, null, '\t');
}

export function measureCommands() {
  writeFileSync(join(cwd, 'empty.mjs'), '');
  for (const scale of Object.values(SCALES)) {
    writeFileSync(join(cwd, `order-${scale}.json`), orderOf(scale));
    writeFileSync(join(cwd, `calls-${scale}.har`), harOf(100 * scale));
    writeFileSync(join(cwd, `collection-${scale}.json`), collectionOf(100 * scale));
  }
  /** @type {(...args: string[]) => Promise<number>} */
  const node = (...args) => processorTime(cwd, args, { PX_HMAC_SECRET: SECRET });
  return measureRows({
    'an empty Node program': () => node('empty.mjs'),
    'sign a body of 2 kB': (scale) => node(cli, 'sign', `https://h.test${PATH}`, `--body-file=order-${scale}.json`),
    'verify a HAR file of 100 calls': (scale) => node(cli, 'verify', `--request=calls-${scale}.har`),
    'postman, on 100 requests': (scale) => node(cli, 'postman', `collection-${scale}.json`),
  });
}
