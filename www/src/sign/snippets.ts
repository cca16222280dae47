// A request as a curl command and as a fetch call. Neither holds the secret.

import { HEADER_NAME } from 'px-hmac';
import { DEMO_SECRET, exactText } from '../../../pkg-template/checker/index.js';
import { isServedByMock } from '../examples.js';
import type { Content } from '../source.js';

export interface Outgoing {
  secret: string;
  method: string;
  /** The URL as an HTTP client would send it. */
  url: string;
  contentType: string;
  body: Content;
}

/** Operating systems limit the length of an argument, so a larger body is read from its file or piped in. */
const LONGEST_INLINE = 32 * 1024;

const shellQuote = (text: string): string => `'${text.replace(/'/g, "'\\''")}'`;

/** Safe inside an HTML script element too. */
const jsQuote = (text: string): string =>
  JSON.stringify(text).replace(
    /[<\u2028\u2029]/g,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function largeFile({ bytes, fileName }: Content): string | undefined {
  return fileName !== undefined && bytes.length > LONGEST_INLINE ? `./${fileName}` : undefined;
}

/** The examples call a mock that the user has to start, unless `px-hmac page` is serving this page. */
const needsMock = (url: string): boolean => url.startsWith('http://127.0.0.1:8787/') && location.port !== '8787';
const callsPageServer = (url: string): boolean => isServedByMock && url.startsWith(`${location.origin}/`);

/** These lines have no quotes or other special characters, since zsh runs a pasted comment as a command. */
function setupStepsOf({ url, body }: Outgoing, isDemoSecret: boolean): string[] {
  const secret = isDemoSecret ? DEMO_SECRET : 'your-secret';
  const useDemoSecret = `The mock at this address accepts only the secret ${DEMO_SECRET}. Empty the Secret field, and copy this again.`;
  return [
    ...(needsMock(url) ? [`First start the mock in another terminal: PX_HMAC_SECRET=${secret} px-hmac mock`] : []),
    ...(callsPageServer(url) && !isDemoSecret ? [useDemoSecret] : []),
    ...(largeFile(body) ? ['Run this in the folder that holds the body file.'] : []),
  ];
}

/** For a POSIX shell. */
export function curlCommand(request: Outgoing, header: string): string {
  const steps = setupStepsOf(request, request.secret === DEMO_SECRET);
  return [...steps.map((step) => `# ${step}`), bareCommand(request, header)].join('\n');
}

function bareCommand({ method, url, contentType, body }: Outgoing, header: string): string {
  const lines = [
    `curl --globoff --request ${method} ${shellQuote(url)}`,
    `--header ${shellQuote(`${HEADER_NAME}: ${header}`)}`,
  ];
  if (body.bytes.length === 0) return lines.join(' \\\n  ');
  const command = (data: string): string =>
    [...lines, `--header ${shellQuote(`Content-Type: ${contentType}`)}`, data].join(' \\\n  ');

  const file = largeFile(body);
  if (file) return command(`--data-binary ${shellQuote(`@${file}`)}`);
  const text = body.bytes.length > LONGEST_INLINE ? undefined : exactText(body.bytes);
  // A terminal interprets pasted control characters other than LF and tab, and an argument cannot contain NUL.
  if (text !== undefined && !/(?![\n\t])\p{C}/u.test(text)) return command(`--data-raw ${shellQuote(text)}`);
  return `printf ${shellQuote(Array.from(body.bytes, printfEscape).join(''))} |\n${command('--data-binary @-')}`;
}

function printfEscape(byte: number, index: number): string {
  const character = String.fromCharCode(byte);
  const isPlain = /[ -~]/.test(character) && !'%\\'.includes(character) && !(index === 0 && character === '-');
  if (character === '\n') return character;
  if (character === '\r' || character === '\t') return JSON.stringify(character).slice(1, -1);
  return isPlain ? character : `\\${byte.toString(8).padStart(3, '0')}`;
}

export function fetchSnippet(request: Outgoing): string {
  const { method, url, contentType, body } = request;
  const needs = [
    'Install px-hmac in your project, as its README describes. Save this as send.mjs.',
    `Then run: PX_HMAC_SECRET=${needsMock(url) || callsPageServer(url) ? DEMO_SECRET : 'your-secret'} node send.mjs`,
    ...setupStepsOf(request, true),
  ];
  const file = largeFile(body);
  const text = file ? undefined : exactText(body.bytes);
  const inline = (): string => (text === undefined ? `new Uint8Array([${body.bytes}])` : jsQuote(text));
  const source = file ? `await readFile(${jsQuote(file)})` : inline();
  const withBody =
    body.bytes.length > 0 ? `  headers: { "Content-Type": ${jsQuote(contentType)} },\n  body: ${source},\n` : '';
  return `${needs.map((need) => `// ${need}\n`).join('')}${file ? 'import { readFile } from "node:fs/promises";\n' : ''}import { createSignedFetch } from "px-hmac";

const signedFetch = createSignedFetch({ secret: process.env.PX_HMAC_SECRET });
const response = await signedFetch(${jsQuote(url)}, {
  method: ${jsQuote(method)},
${withBody}});
console.log(response.status, await response.text());`;
}
