// Serves the built demo page on loopback, beside a `px-hmac mock` that the page may call.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Failure, root } from './shell.mjs';

/** The page opens with the same one. */
const DEMO_SECRET = 'made-up-secret';

const TYPES = new Map([
  ['index.html', 'text/html'],
  ['main.js', 'text/javascript'],
  ['style.css', 'text/css'],
  ['THIRD-PARTY-NOTICES.md', 'text/plain'],
]);

async function startMock() {
  const mock = spawn(process.execPath, [join(root, 'pkg/cli.js'), 'mock', '--port=0', '--json'], {
    env: { ...process.env, PX_HMAC_SECRET: DEMO_SECRET },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => mock.kill());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
  for await (const line of createInterface(mock.stdout)) return String(JSON.parse(line).url);
  throw new Failure('the mock did not start.');
}

/** @param {number} port Any free one is taken if this one is in use. */
export async function serveDemo(port) {
  const mock = await startMock();
  const server = createServer((request, response) => {
    const name = request.url?.split('?')[0]?.slice(1) || 'index.html';
    const type = TYPES.get(name);
    if (!type) return response.writeHead(404).end();
    let text = readFileSync(join(root, 'www/dist', name), 'utf8');
    if (name === 'index.html') {
      text = text
        .replace("connect-src 'none'", `connect-src ${mock}`)
        .replace('name="mock" content=""', `name="mock" content="${mock}"`);
    }
    return response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' }).end(text);
  });
  const listen = (/** @type {number} */ on) => once(server.listen(on, '127.0.0.1'), 'listening');
  await listen(port).catch(() => listen(0));
  const { port: taken } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`The demo page is at http://127.0.0.1:${taken}/ (Ctrl+C stops it).`);
}
