// Reads files, including text in UTF-8 or UTF-16, and turns file errors into usage errors.

import { readFileSync } from 'node:fs';
import { savedText } from '../shared/text.js';
import { UsageError } from './command.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file is over the size limit',
};

/** `doing` names the file by its role: a path may be a secret that was typed in the wrong place. */
export function fileError(doing: string, error: unknown): UsageError {
  const { code = 'unknown error' } = error as NodeJS.ErrnoException;
  return new UsageError(`cannot ${doing}: ${REASONS[code] ?? code}.`);
}

export function readFile(path: string, role: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError(`read ${role}`, error);
  }
}

export function readTextFile(path: string, role: string): string {
  const text = savedText(readFile(path, role));
  if (text === undefined) throw new UsageError(`${role} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  return text;
}
