// Helpers for running the docs' recipes.

import { buildSync } from 'esbuild';
import { startChecker } from '../support/checker.js';
import { project } from '../support/installed.js';

/** One script, in which the example calls `origin`, and whose global `app` has the exports of `main`. */
export function bundle(example, origin, main = "export * from './example.js';", options = {}) {
  const files = { 'example.ts': example.replaceAll('http://127.0.0.1:8787', origin), 'main.js': main };
  const settings = { absWorkingDir: project(files), entryPoints: ['main.js'], bundle: true, globalName: 'app' };
  return buildSync({ ...settings, ...options, write: false }).outputFiles[0].text;
}

export async function checker(t) {
  const started = await startChecker();
  t.after(started.close);
  const arrived = () => started.seen.splice(0).map(({ valid, target, body }) => [valid, target, `${body}`]);
  return { ...started, arrived };
}
