// What the command line writes is whole, or it fails.

import assert from 'node:assert/strict';
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BIN, project, run, succeed } from '../support/installed.js';
import { expectedHeader, SECRET, TS } from '../support/oracle.js';

const FILES = { 'in.json': { item: [{ name: 'a', request: '/api/v1/a' }] }, old: 'old' };

/** A limit on the size of files stands in for a disk that fills. */
const withLimit = (command, cwd) => run(['bash', '-c', `trap '' XFSZ; ulimit -f 1; "$0" ${command}`, BIN], { cwd });

test('stdout that does not fit its file is an error', async () => {
  const explain = `sign /api/v1/${'a'.repeat(2000)} --explain --json`;
  for (const command of ['script postman', 'page --out -', 'postman in.json --out -', '--help', explain]) {
    const { status, stderr } = await withLimit(`${command} > out`, project(FILES));
    assert.deepEqual([status, /cannot write the output/.test(stderr)], [2, true], command);
  }
});

test('--out that does not fit leaves the old file, and nothing else', async () => {
  for (const command of ['page --out old', 'postman in.json --out old']) {
    const cwd = project(FILES);
    assert.equal((await withLimit(command, cwd)).status, 2);
    assert.deepEqual([readdirSync(cwd).sort(), readFileSync(join(cwd, 'old'), 'utf8')], [['in.json', 'old'], 'old']);
  }
});

test('Ctrl+C while writing leaves no temporary file', async () => {
  const interrupt = `import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const { renameSync } = fs;
    fs.renameSync = (...paths) => process.kill(process.pid, 'SIGINT') && renameSync(...paths);
    syncBuiltinESMExports();`;
  const cwd = project({ ...FILES, 'interrupt.mjs': interrupt });
  const command = '"$0" --import=./interrupt.mjs "$1" postman in.json --out=old; echo "exit $?"';
  assert.match((await run(['sh', '-c', command, process.execPath, BIN], { cwd })).stdout, /exit 130\n$/);
  assert.deepEqual(readdirSync(cwd).sort(), ['in.json', 'interrupt.mjs', 'old']);
  assert.ok(JSON.parse(readFileSync(join(cwd, 'old'), 'utf8')).event);
});

test('--out writes through a symbolic link, even to a file that does not exist yet', async () => {
  for (const target of ['old', 'new']) {
    const cwd = project(FILES);
    symlinkSync(target, join(cwd, 'link'));
    await succeed([BIN, 'postman', 'in.json', '--out=link'], { cwd });
    assert.ok(lstatSync(join(cwd, 'link')).isSymbolicLink());
    assert.match(readFileSync(join(cwd, target), 'utf8'), /pxSigner/);
  }
});

test('--out keeps the permissions and the hard links of a file, and takes a name of any legal length', async () => {
  const cwd = project(FILES);
  chmodSync(join(cwd, 'old'), 0o662);
  linkSync(join(cwd, 'in.json'), join(cwd, 'link'));
  for (const out of ['old', 'in.json', 'a'.repeat(250)]) await succeed([BIN, 'page', '--out', out], { cwd });
  assert.equal(lstatSync(join(cwd, 'old')).mode & 0o777, 0o662);
  assert.match(readFileSync(join(cwd, 'link'), 'utf8'), /<html/);
});

test('a signed copy is no easier to read than its collection, even if it overwrites a public file', async () => {
  const cwd = project({ ...FILES, linked: 'old' });
  chmodSync(join(cwd, 'in.json'), 0o600);
  linkSync(join(cwd, 'linked'), join(cwd, 'link'));
  for (const out of ['old', 'linked']) {
    chmodSync(join(cwd, out), 0o644);
    await succeed([BIN, 'postman', 'in.json', '--out', out], { cwd });
    assert.equal(lstatSync(join(cwd, out)).mode & 0o777, 0o600, out);
    assert.ok(JSON.parse(readFileSync(join(cwd, out), 'utf8')).event);
  }
});

test('--out writes into a file that cannot be replaced, as when it is mounted into a container', async () => {
  const busy = `import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    fs.renameSync = () => { throw Object.assign(new Error(), { code: 'EBUSY' }); };
    syncBuiltinESMExports();`;
  const cwd = project({ old: 'old', 'busy.mjs': busy });
  await succeed([process.execPath, '--import=./busy.mjs', BIN, 'page', '--out=old'], { cwd });
  assert.deepEqual(readdirSync(cwd).sort(), ['busy.mjs', 'old']);
  assert.match(readFileSync(join(cwd, 'old'), 'utf8'), /<html/);
});

test('a server that cannot print its address stops', async () => {
  const { status } = await withLimit('mock --port=0 >> full', project({ full: 'a'.repeat(2000) }));
  assert.equal(status, 2);
});

test('a folder on stdin is not signed as an empty body', async () => {
  const { status, stdout, stderr } = await run(['sh', '-c', '"$0" sign /api/v1/a --body-file - < .', BIN]);
  assert.deepEqual([status, stdout, /it is a folder/.test(stderr)], [2, '', true]);
});

test('control characters in a name do not reach the terminal', async () => {
  const name = 'a\x9b31m\u202eb\u2066';
  const item = [{ name, request: { method: 'POST', url: '{{base}}', body: { mode: 'file', file: { src: 'f' } } } }];
  const cwd = project({ 'in.json': { item } });
  for (const flags of [[], ['--json'], ['--out', 'x\x1b[2J']]) {
    const { stdout, stderr } = await succeed([BIN, 'postman', 'in.json', ...flags], { cwd });
    assert.doesNotMatch(stdout + stderr, /[^\n -~]/);
    assert.ok(stderr.includes('a\\u009b31m\\u202eb\\u2066'));
  }
});

test('sign and verify take a URL whose host is a placeholder', async () => {
  for (const origin of ['https://<host>', 'https://{{host}}:{{port}}', 'ftp://h.test']) {
    const [url, header] = [`${origin}/api/v1/menu`, expectedHeader(SECRET, '/api/v1/menu')];
    const { stdout, stderr } = await succeed([BIN, 'sign', url, `--timestamp=${TS}`]);
    assert.deepEqual([stdout, stderr], [`X-PX-Request-ID: ${header}\n`, '']);
    await succeed([BIN, 'verify', url, '--header', header, `--now=${TS}`]);
    assert.match((await succeed([BIN, 'sign', `${url}?q=a b`])).stderr, /would send this URL differently/);
  }
});
