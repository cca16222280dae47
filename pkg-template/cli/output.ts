// Everything that the command line prints or saves. A write that is cut short is an error.

import {
  chmodSync,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { Socket } from 'node:net';
import { dirname, join, resolve } from 'node:path';
import { fileError } from './text-file.js';

/** Control characters other than tab and line feed, and the characters that reorder text. */
const TERMINAL_CONTROLS = /(?![\t\n])[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

export const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Writes to stdout, byte for byte. */
export function writeStdout(content: string | Uint8Array): void {
  // A terminal or a pipe.
  if (process.stdout instanceof Socket) {
    process.stdout.write(content);
    return;
  }
  try {
    // For a file, process.stdout ignores a partial write, as happens when the disk fills.
    writeFileSync(1, content);
  } catch (error) {
    throw fileError('write the output', error);
  }
}

/** Prints a line of text or JSON. Control characters are escaped, because the line may contain untrusted text. */
export function print(line: string): void {
  writeStdout(`${line.replace(TERMINAL_CONTROLS, escaped)}\n`);
}

export function printToStderr(line: string): void {
  console.error(line.replace(TERMINAL_CONTROLS, escaped));
}

export function warn(message: string): void {
  printToStderr(`px-hmac: warning: ${message}`);
}

/** Errors from a file that can be written but not replaced, such as one that is mounted into a container. */
const NOT_REPLACEABLE = ['EACCES', 'EPERM', 'EBUSY', 'EROFS'];

/**
 * Saves atomically where it can, so that a failure leaves an existing file unchanged. `role` names the file in an error.
 * The file gets no permission that `widestMode` lacks. Within that limit, an existing file keeps its permissions.
 */
export function saveFile(path: string, content: string | Uint8Array, role: string, widestMode = 0o777): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // Replacing would destroy a device or a pipe, and separate a file from its hard links.
    const mayReplace = !existing || (existing.isFile() && existing.nlink === 1);
    const mode = (existing?.mode ?? 0o666) & widestMode;
    if (mayReplace && tryToReplace(linkTarget(path), content, mode)) return;
    if (existing?.isFile() && mode !== (existing.mode & 0o777)) chmodSync(path, mode);
    writeFileSync(path, content, { mode });
  } catch (error) {
    throw fileError(`write ${role}`, error);
  }
}

/** Unlike realpath, this also follows a link whose target does not exist yet. */
function linkTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return linkTarget(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

function tryToReplace(path: string, content: string | Uint8Array, mode: number): boolean {
  postponeSignals();
  const temporary = join(dirname(path), `.px-hmac-${crypto.randomUUID()}.tmp`);
  try {
    writeFileSync(temporary, content, { mode, flag: 'wx' });
    // The umask has narrowed the mode, which is right only for a new file.
    if (existsSync(path)) chmodSync(temporary, mode);
    renameSync(temporary, path);
    return true;
  } catch (error) {
    if (NOT_REPLACEABLE.includes((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw error;
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
  }
}

/** Node calls a signal's listener only after synchronous code ends, so Ctrl+C cannot leave a temporary file behind. */
function postponeSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.kill(process.pid, signal));
  // Listeners do not keep Node running, so run one more whole turn of the event loop, which delivers the signal.
  setImmediate(() => setImmediate(() => undefined));
}
