// Running other programs.

import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** What a program's file name ends with. */
export const EXE = process.platform === 'win32' ? '.exe' : '';

/** The command that runs npm. On Windows, `npm` is a batch file, which only a shell can start, so Node runs npm's script. */
export const NPM = EXE ? [process.execPath, npmScript()] : ['npm'];

function npmScript() {
  const parent = process.env.npm_execpath;
  return parent?.endsWith('npm-cli.js') ? parent : join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
}

/**
 * The command that runs a script of an npm package. The shims in node_modules/.bin are batch files on Windows too.
 * @param {string} path Such as `typescript/bin/tsc`.
 */
export const packageScript = (path) => [process.execPath, join(root, 'node_modules', path)];

/** @typedef {{ cwd?: string, env?: NodeJS.ProcessEnv, input?: string, shows?: boolean }} Options `shows` keeps stdout on stdout. */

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
export function outputOf([program = '', ...args], { cwd = root, env, input } = {}) {
  const result = spawnSync(program, args, { cwd, env: { ...process.env, ...env }, input, maxBuffer: 1 << 26 });
  return result.status === 0 ? result.stdout.toString().trim() : undefined;
}

/**
 * The first of these programs that exists, on PATH or at an absolute path.
 * @param {...(string | undefined)} names
 */
export function which(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => (!name ? [] : isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name + EXE))))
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
