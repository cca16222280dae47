import { createReadStream, fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import { isJson } from '../shared/json.js';
import { UsageError } from './command.js';
import { warn } from './output.js';
import { fileError } from './text-file.js';

// `multiple` lets us reject a repeated option. Otherwise the last value would win silently.
export const BODY_OPTIONS = {
  body: { type: 'string', multiple: true },
  'body-file': { type: 'string', multiple: true },
} as const;

/** The body in pieces, byte for byte, as curl's --data-binary sends it. */
export async function* readBody(values: {
  body?: string[] | undefined;
  'body-file'?: string[] | undefined;
}): AsyncGenerator<Buffer> {
  const { body: texts = [], 'body-file': files = [] } = values;
  if (texts.length + files.length > 1) throw new UsageError('pass --body or --body-file once, not both or twice.');
  const [[text], [file]] = [texts, files];
  if (file === undefined) {
    if (text?.startsWith('@')) warn('--body is taken as text, including the leading @. For a file, pass --body-file.');
    if (text && /^\s*(\\?['"])?[{[]/.test(text) && !isJson(text))
      warn('--body looks like JSON, but is not. cmd and PowerShell change quotes in an argument: pass --body-file.');
    if (text === undefined && isRedirected())
      warn('stdin is not read, so there is no body. To read it, pass --body-file -.');
    return yield Buffer.from(text ?? '');
  }
  yield* readPieces(file, 'the body file');
}

/** `-` is stdin. */
export async function* readPieces(file: string, role: string): AsyncGenerator<Buffer> {
  if (file === '-' && isatty(0))
    console.error('Paste the text, and then press Ctrl+D, or on Windows Ctrl+Z and Enter.');
  // Node would read a folder on stdin as an empty stream.
  if (file === '-' && fstatSync(0).isDirectory()) throw fileError(`read ${role}`, { code: 'EISDIR' });
  try {
    yield* file === '-' ? process.stdin : createReadStream(file);
  } catch (error) {
    throw fileError(`read ${role}`, error);
  }
}

/**
 * Whether stdin is a pipe or a non-empty file.
 * We only warn, because in a script stdin is often meant for another command.
 */
function isRedirected(): boolean {
  const stdin = fstatSync(0);
  // On Windows, isFIFO() is false for a pipe, so test the mode bits instead.
  return (stdin.mode & 0o170000) === 0o010000 || (stdin.isFile() && stdin.size > 0);
}
