// Files as people save them.

import { readFileSync } from 'node:fs';
import { UsageError } from './command.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** `doing` names the file by its role: a path may be a secret that was typed in the wrong place. */
export function fileError(doing: string, error: unknown): UsageError {
  const { code = 'unknown error' } = error as NodeJS.ErrnoException;
  return new UsageError(`cannot ${doing}: ${REASONS[code] ?? code}.`);
}

/** UTF-8 or UTF-16, with or without a byte-order mark. Anything else is refused, not guessed at. */
export function readTextFile(path: string, role: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError(`read ${role}`, error);
  }
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const isUtf16 = isBigEndian || (first === 0xff && second === 0xfe) || second === 0;
  try {
    const text = new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8', { fatal: true }).decode(
      isBigEndian ? bytes.swap16() : bytes,
    );
    if (!text.includes('\0')) return text.replace(/^\ufeff+/, '');
  } catch {
    // Reported below, as a NUL is.
  }
  throw new UsageError(`${role} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
}
