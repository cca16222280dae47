import { readFileSync } from 'node:fs';
import { DEMO_SECRET } from '../check/demo.js';
import { isApiCall } from '../sign.js';
import { type Command, parse } from './command.js';
import { answerAsMock } from './mock.js';
import { Refusal } from './server/reply.js';
import { type Exchange, SERVER_OPTIONS, serve } from './server/serve.js';

const TYPES = new Map([
  ['index.html', 'text/html'],
  ['main.js', 'text/javascript'],
  ['style.css', 'text/css'],
  ['THIRD-PARTY-NOTICES.md', 'text/plain'],
]);

export const page: Command = {
  help: `px-hmac page
  Serves the page that checks and signs requests, on this machine only. You type the secret into the page.
  The same address is a mock, whose secret is ${DEMO_SECRET}.
    --port N   0 picks one; default: 8080, or any if that is taken
    --json     print the address as JSON
  Example:
    px-hmac page`,

  async run(args) {
    const { values } = parse(args, [], { port: SERVER_OPTIONS.port, json: SERVER_OPTIONS.json });
    const mayMove = values.port === undefined;
    await serve({ name: 'page', defaultPort: 8080, mayMove, allowsLocalPages: true, handle }, values);
    return 0;
  },
};

function handle(exchange: Exchange): void {
  const { target, response } = exchange;
  const name = target.split('?')[0]?.slice(1) || 'index.html';
  const type = TYPES.get(name);
  if (type) {
    const text = readFileSync(new URL(`page/${name}`, import.meta.url), 'utf8');
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' });
    response.end(name === 'index.html' ? withMock(text) : text);
  } else if (isApiCall(target)) answerAsMock(exchange, DEMO_SECRET);
  else throw new Refusal(404, 'not_found', 'The page is at /, and the mock is under /api/v1.');
}

/** As static files, the page may call nothing. */
function withMock(html: string): string {
  return html
    .replace("connect-src 'none'", "connect-src 'self'")
    .replace('name="mock" content=""', 'name="mock" content="here"');
}
