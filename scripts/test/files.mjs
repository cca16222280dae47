// The JavaScript test files: which suite each belongs to, and what each needs.

import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from '../build/all.mjs';
import { PACKAGE_GROUPS } from '../setup/npm.mjs';
import { PROGRAM_NAMES } from '../setup/programs.mjs';
import { Failure, root, run } from '../shell.mjs';

/** The folders of `npm run test:hosts`. Every other folder belongs to `npm test`, so that no file is left out. */
const SLOW_FOLDERS = ['browsers', 'builds', 'consumers', 'react-native', 'tools'];

const FOLDERS = readdirSync(join(root, 'tests'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name))
  .map(({ name }) => name);

export const SLOW_FILES = SLOW_FOLDERS.flatMap((folder) => testFilesAt(`tests/${folder}`));
export const EVERYDAY_FILES = FOLDERS.filter((folder) => !SLOW_FOLDERS.includes(folder)).flatMap((folder) =>
  testFilesAt(`tests/${folder}`),
);

/**
 * The test file at this path, or the test files in this folder.
 * @param {string} path
 */
export function testFilesAt(path) {
  if (!existsSync(resolve(root, path))) return [];
  if (path.endsWith('.test.js')) return [path];
  return readdirSync(resolve(root, path))
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => join(path, name));
}

/**
 * The programs and package groups that a file lists in a comment such as `// Needs: chromium, puppeteer`.
 * @param {string} file
 */
export function needsOf(file) {
  const needs = /^\/\/ Needs: (.+)$/m.exec(readFileSync(resolve(root, file), 'utf8'))?.[1]?.split(', ') ?? [];
  const unknown = needs.find((name) => !PROGRAM_NAMES.includes(name) && !PACKAGE_GROUPS.includes(name));
  if (unknown)
    throw new Failure(`${file} needs ${unknown}, which is neither a program nor a folder in tests/dependencies.`);
  return needs;
}

/** @param {string[]} files */
export async function runTestFiles(files) {
  await build();
  rmSync(join(root, 'tests/.work'), { recursive: true, force: true });
  run([process.execPath, '--test', '--test-reporter=spec', '--test-concurrency=2', ...files], { shows: true });
}
