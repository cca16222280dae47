// Everything that the command line prints or saves. A write that is cut short is an error.

import { fstatSync, lstatSync, readlinkSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileError } from './text-file.js';

/** Control characters other than tab and line feed, and the characters that reorder text. */
const TERMINAL_CONTROLS = /(?![\t\n])[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

export const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Writes to stdout, byte for byte. */
export function writeStdout(content: string | Uint8Array): void {
  if (!fstatSync(1).isFile()) {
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

/** Saves atomically: on failure, an existing file is unchanged. `role` names the file in an error. */
export function saveFile(path: string, content: string | Uint8Array, role: string, mode = 0o666): void {
  try {
    // A device or a pipe must not be replaced.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, content);
    else replaceFile(linkTarget(path), content, mode);
  } catch (error) {
    throw fileError(`write ${role}`, error);
  }
}

/** Unlike realpath, this also follows a link whose target does not exist yet. */
function linkTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return linkTarget(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

function replaceFile(path: string, content: string | Uint8Array, mode: number): void {
  // With a listener, a signal waits until this function has returned, so no temporary file is left.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.kill(process.pid, signal));
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, content, { mode, flag: 'wx' });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
