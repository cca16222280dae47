import { UsageError, warn } from './command.js';
import { readTextFile } from './text-file.js';

export const SECRET_OPTION = { 'secret-file': { type: 'string' } } as const;

export function readSecret(file: string | undefined): string {
  const secret = file === undefined ? fromVariable() : fromFile(file);
  if (secret !== secret.trim()) warn('the secret has whitespace around it, which is used as part of it.');
  return secret;
}

function fromVariable(): string {
  const secret = process.env.PX_HMAC_SECRET;
  if (!secret?.trim()) throw new UsageError('there is no secret. Set PX_HMAC_SECRET, or pass --secret-file FILE.');
  if (secret.includes('\ufffd')) throw new UsageError('PX_HMAC_SECRET is not UTF-8.');
  return secret;
}

function fromFile(file: string): string {
  const secret = readTextFile(file, 'the secret file').replace(/^\s*[\r\n]|[\r\n]\s*$/g, '');
  if (!secret.trim()) throw new UsageError('the secret file is empty.');
  if (/[\r\n]/.test(secret)) throw new UsageError('the secret file has several lines. It must hold the secret alone.');
  return secret;
}
