import { UsageError, warn } from './command.js';
import { readTextFile } from './text-file.js';

export const SECRET_OPTION = { 'secret-file': { type: 'string' } } as const;

export function readSecret(file: string | undefined): string {
  const secret =
    file === undefined
      ? process.env.PX_HMAC_SECRET
      : readTextFile(file, 'the secret file').replace(/^\s*[\r\n]|[\r\n]\s*$/g, '');
  if (!secret?.trim()) {
    throw new UsageError(
      file === undefined
        ? 'there is no secret. Set PX_HMAC_SECRET, or pass --secret-file FILE.'
        : 'the secret file is empty.',
    );
  }
  if (file !== undefined && /[\r\n]/.test(secret)) {
    throw new UsageError('the secret file has several lines. It must hold the secret alone.');
  }
  if (file === undefined && secret.includes('\ufffd')) throw new UsageError('PX_HMAC_SECRET is not UTF-8.');
  if (secret !== secret.trim()) warn('the secret has whitespace around it, which is used as part of it.');
  return secret;
}
