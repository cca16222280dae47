// A request as a curl command and as a fetch call. Neither holds the secret.

import { HEADER_NAME } from 'px-hmac';
import { exactText } from '../../../pkg-template/check/text.js';
import type { Content } from '../source.js';

export interface Outgoing {
  method: string;
  /** As it is sent. */
  url: string;
  contentType: string;
  body: Content;
}

/** One argument may not be much longer than this, and a larger file is named instead of being written out. */
const LONGEST_INLINE = 32 * 1024;

const shellQuote = (text: string): string => `'${text.replace(/'/g, "'\\''")}'`;

/** Safe inside an HTML script element too. */
const jsQuote = (text: string): string =>
  JSON.stringify(text).replace(/[<\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);

function largeFile({ bytes, fileName }: Content): string | undefined {
  return fileName !== undefined && bytes.length > LONGEST_INLINE ? `./${fileName}` : undefined;
}

/** For a POSIX shell. */
export function curlCommand({ method, url, contentType, body }: Outgoing, header: string): string {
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
  // A terminal acts on a pasted control character, and no argument can hold a NUL.
  if (text !== undefined && !/(?!\n)\p{C}/u.test(text)) return command(`--data-raw ${shellQuote(text)}`);
  return `printf ${shellQuote(Array.from(body.bytes, printfEscape).join(''))} |\n${command('--data-binary @-')}`;
}

function printfEscape(byte: number, index: number): string {
  const character = String.fromCharCode(byte);
  const isPlain = /[ -~]/.test(character) && !'%\\'.includes(character) && !(index === 0 && character === '-');
  return isPlain ? character : `\\${byte.toString(8).padStart(3, '0')}`;
}

export function fetchSnippet({ method, url, contentType, body }: Outgoing): string {
  const file = largeFile(body);
  const text = file ? undefined : exactText(body.bytes);
  const source = file
    ? `await readFile(${jsQuote(file)})`
    : text === undefined
      ? `new Uint8Array([${body.bytes}])`
      : jsQuote(text);
  const withBody =
    body.bytes.length > 0 ? `  headers: { "Content-Type": ${jsQuote(contentType)} },\n  body: ${source},\n` : '';
  return `${file ? 'import { readFile } from "node:fs/promises";\n' : ''}import { createSignedFetch } from "px-hmac";

const signedFetch = createSignedFetch({ secret: process.env.PX_HMAC_SECRET });
const response = await signedFetch(${jsQuote(url)}, {
  method: ${jsQuote(method)},
${withBody}});
console.log(response.status, await response.text());`;
}
