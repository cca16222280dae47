// The installed package, and ways to run programs beside it.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { root } from '../../scripts/shell.mjs';
import { installLastBuild } from './install.js';
import { SECRET } from './oracle.js';

export { programPath } from '../../scripts/setup/programs.mjs';
export { root };
export const work = installLastBuild();
export const tarball = join(
  work,
  readdirSync(work).find((name) => name.endsWith('.tgz')),
);
export const installed = join(work, 'node_modules/px-hmac');
export const BIN = join(work, 'node_modules/.bin/px-hmac');
export const ENGINES = { wasm: 'index.js', nowasm: 'nowasm.js' };

export const tool = (name) => join(root, 'tests/node_modules/.bin', name);
export const packageFile = (name) => join(installed, 'pkg', name);
export const readPackageFile = (name) => readFileSync(packageFile(name), 'utf8');
export const load = (engine = 'wasm') => import(pathToFileURL(packageFile(ENGINES[engine])));

/** A new folder with these files, from which 'px-hmac' and the test tools resolve. Objects are written as JSON. */
export function project(files = {}, parent = work) {
  const folder = mkdtempSync(join(parent, 'project-'));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

/** Tools must not call home, and loopback must not go through a proxy. */
const QUIET = {
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NO_COLOR: '1',
  NO_PROXY: '127.0.0.1,localhost',
  no_proxy: '127.0.0.1,localhost',
  NODE_TEST_CONTEXT: undefined,
  PX_HMAC_SECRET: SECRET,
};

function launch([program, ...args], { cwd = work, env, input } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...QUIET, ...env }, timeout: 900_000 });
  const result = { stdout: '', stderr: '', output: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      result[name] += text;
      result.output += stripVTControlCharacters(text);
    });
  }
  child.stdin.on('error', () => {}).end(input);
  return { child, result };
}

export async function run(command, options) {
  const { child, result } = launch(command, options);
  const [status] = await once(child, 'close');
  return { ...result, status };
}

export async function succeed(command, options) {
  const result = await run(command, options);
  if (result.status !== 0) throw new Error(`${command.join(' ')} gave ${result.status}:\n${result.output}`);
  return result;
}

/** Starts a server that prints its address. It is stopped when the test ends. */
export async function startServer(t, command, options) {
  const { child, result } = launch(command, options);
  t.after(() => child.kill());
  const address = () => /http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(result.output)?.[0];
  await until(() => address() || child.exitCode !== null);
  if (!address()) throw new Error(`${command.join(' ')} did not start:\n${result.output}`);
  return { origin: address(), log: () => result.output, child };
}

export async function until(condition) {
  for (const deadline = Date.now() + 120_000; !(await condition()); ) {
    if (Date.now() > deadline) throw new Error(`This never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/** The paths of the files in a package's pkg/ folder. */
export const builtFiles = (folder = installed) =>
  readdirSync(join(folder, 'pkg'), { recursive: true })
    .filter((name) => name.includes('.'))
    .sort();
