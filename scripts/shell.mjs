// Running other programs.

import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** @typedef {{ cwd?: string, env?: NodeJS.ProcessEnv, shows?: boolean }} Options `shows` keeps stdout on stdout. */

/** An expected failure. `main` prints its message without a stack trace. */
export class Failure extends Error {}

/**
 * Prints to stderr, like all build output, because `npm pack` prints its result on stdout.
 * @param {string} message
 */
export function say(message) {
  console.error(`px-hmac: ${message}`);
}

/**
 * @param {string[]} command
 * @param {Options} [options]
 */
export function succeeds([program = '', ...args], { cwd = root, env, shows } = {}) {
  return (
    spawnSync(program, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', shows ? 1 : 2, 2] }).status === 0
  );
}

/**
 * @param {string[]} command
 * @param {Options} [options]
 */
export function run(command, options) {
  if (!succeeds(command, options)) throw new Failure(`this failed: ${command.join(' ')}`);
}

/**
 * What a command prints, or undefined if it fails.
 * @param {string[]} command
 * @param {Options} [options]
 */
export function outputOf([program = '', ...args], { cwd = root, env } = {}) {
  const result = spawnSync(program, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 26 });
  return result.status === 0 ? result.stdout.toString().trim() : undefined;
}

/**
 * The first of these programs that exists, on PATH or at an absolute path.
 * @param {...(string | undefined)} names
 */
export function which(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => (!name ? [] : name.startsWith('/') ? [name] : folders.map((folder) => join(folder, name))))
    .find(isExecutable);
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** @param {string} folder */
export function putFirstOnPath(folder) {
  process.env.PATH = `${folder}${delimiter}${process.env.PATH}`;
}

/** @param {() => unknown} task */
export async function main(task) {
  try {
    await task();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say(error.message);
    process.exit(1);
  }
}
