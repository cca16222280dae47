import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, project, succeed } from '../support/installed.js';

/** Runs `px-hmac postman`, and holds that it leaves its input alone and that a second run changes nothing. */
export async function convert(content, ...flags) {
  const cwd = project({ 'in.json': content });
  const read = (name) => readFileSync(join(cwd, name));
  const before = read('in.json');
  const { stdout, stderr } = await succeed([BIN, 'postman', 'in.json', ...flags], { cwd });
  assert.ok(read('in.json').equals(before));
  const [, copy] = /^Wrote (.*)/.exec(stdout);
  const text = read(copy).toString();
  await succeed([BIN, 'postman', copy, '--out', 'again.json', ...flags], { cwd });
  assert.ok(read('again.json').toString() === text, 'a second run changes nothing');
  return { cwd, text, stdout, stderr, collection: JSON.parse(text) };
}

export async function warningsOf(content) {
  return (await succeed([BIN, 'postman', 'in.json'], { cwd: project({ 'in.json': content }) })).stderr;
}
