import { readFileSync } from 'node:fs';
import { isApiCall } from '../shared/api-call.js';
import { DEMO_SECRET } from '../shared/demo-secret.js';
import { type Command, parse, UsageError } from './command.js';
import { respondAsMock } from './mock.js';
import { print, saveFile, writeStdout } from './output.js';
import { Refusal } from './server/reply.js';
import { type Exchange, SERVER_OPTIONS, serve } from './server/serve.js';

const readPage = (): string => readFileSync(new URL('px-hmac.html', import.meta.url), 'utf8');

export const page: Command = {
  help: `px-hmac page
  Serves the page that signs requests, checks them and signs Postman collections, on this machine only.
  You type the secret into the page. The same server also runs a mock API, whose secret is ${DEMO_SECRET}.
    --port N     0 picks a free port; default: 8080, or a free port if 8080 is taken
    --out FILE   write the page as one standalone HTML file instead of serving it; - is stdout
    --json       print the address, or the file's name, as JSON
  Example:
    px-hmac page --out px-hmac.html`,

  async run(args) {
    const { port, json } = SERVER_OPTIONS;
    const { values } = parse(args, [], { port, json, out: { type: 'string', short: 'o' } });
    if (values.out !== undefined) {
      if (values.port !== undefined) throw new UsageError('--out serves nothing, so it takes no --port.');
      writePage(values.out, values.json);
      return 0;
    }
    const mayMove = values.port === undefined;
    await serve({ name: 'page', defaultPort: 8080, mayMove, allowsLocalPages: true, handle }, values);
    return 0;
  },
};

function writePage(out: string, asJson = false): void {
  if (out === '-') {
    writeStdout(readPage());
    return;
  }
  saveFile(out, readPage(), 'the page');
  print(asJson ? JSON.stringify({ out }) : `Wrote ${out}. Open it in a browser, or pass it on: it needs no install.`);
}

function handle(exchange: Exchange): void {
  const { target, response } = exchange;
  if (/^\/(index\.html)?(\?|$)/.test(target)) {
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' });
    response.end(withMock(readPage()));
  } else if (isApiCall(target)) respondAsMock(exchange, DEMO_SECRET);
  else throw new Refusal(404, 'not_found', 'The page is at /, and the mock is under /api/v1.');
}

/**
 * The static page's Content-Security-Policy blocks all requests.
 * Allow this origin, and tell the page that it has a mock.
 */
function withMock(html: string): string {
  return html
    .replace("connect-src 'none'", "connect-src 'self'")
    .replace('name="mock" content=""', 'name="mock" content="here"');
}
