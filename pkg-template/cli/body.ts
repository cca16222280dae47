import { createReadStream } from 'node:fs';
import { UsageError } from './command.js';
import { fileError } from './text-file.js';

export const BODY_OPTIONS = { body: { type: 'string' }, 'body-file': { type: 'string' } } as const;

/** The body in pieces, byte for byte, as curl's --data-binary sends it. */
export async function* readBody(values: {
  body?: string | undefined;
  'body-file'?: string | undefined;
}): AsyncGenerator<Buffer> {
  const { body, 'body-file': file } = values;
  if (body !== undefined && file !== undefined) throw new UsageError('pass --body or --body-file, not both.');
  if (file === undefined) return yield Buffer.from(body ?? '');
  try {
    yield* file === '-' ? process.stdin : createReadStream(file);
  } catch (error) {
    throw fileError('read the body file', error);
  }
}
