import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { savedForms } from '../support/files.js';
import { BIN, installed, project, readPackageFile, run, succeed } from '../support/installed.js';
import { expectedHeader, headerOver, SECRET, TS } from '../support/oracle.js';

const URL_ = 'https://h.test/api/v1/orders?key=PRIVATE';
const BYTES = Buffer.from('\xef\xbb\xbf\0\xff {}\r\n', 'latin1');
const px = (args, options) => run([BIN, ...args], options);
const line = (body, secret = SECRET) => `X-PX-Request-ID: ${expectedHeader(secret, URL_, body)}\n`;
const sign = (args, options) => px(['sign', URL_, `--timestamp=${TS}`, ...args], options);

test('--help, --version and script', async () => {
  const { stdout } = await succeed([BIN, '--help']);
  for (const command of ['sign', 'verify', 'page', 'mock', 'proxy', 'script', 'postman']) {
    const own = (await succeed([BIN, command, '--help'])).stdout;
    assert.ok(own.startsWith(`px-hmac ${command}`) && own.includes('Example:') && stdout.includes(own.trim()));
  }
  assert.equal(
    (await px(['--version'])).stdout,
    `${JSON.parse(readFileSync(join(installed, 'package.json'))).version}\n`,
  );
  for (const tool of ['postman', 'bruno', 'hoppscotch'])
    assert.equal((await px(['script', tool])).stdout, readPackageFile(`tools/${tool}.js`));
});

test('sign takes a body from an argument, a file or stdin, byte for byte', async () => {
  const cwd = project({ 'body.bin': BYTES });
  assert.deepEqual(await sign([]), { status: 0, stdout: line(), stderr: '', output: line() });
  assert.equal((await sign(['--body', ' é\n'])).stdout, line(' é\n'));
  assert.equal((await sign(['--body-file', 'body.bin'], { cwd })).stdout, line(BYTES));
  const large = Buffer.alloc(3_000_000, BYTES);
  assert.equal((await sign(['--body-file', '-'], { input: large })).stdout, line(large));
});

test('habits from curl get a warning, and output that cannot be written fails', async () => {
  const shell = (command) => run(['sh', '-c', command], { env: { PX: BIN, URL: URL_ } });
  assert.match((await shell('echo x | "$PX" sign "$URL"')).stderr, /stdin is not read/);
  assert.match((await sign(['--body', '@order.json'])).stderr, /taken as text/);
  assert.equal((await sign(['--body', 'a', '--body', 'b'])).status, 2);
  assert.match((await px(['verify', '/api/v1/a b', '--header', 'x'])).stderr, /would send this URL differently/);
  // Opened for reading only, so each write fails.
  assert.equal((await shell('"$PX" script postman 1< "$PX"')).status, 2);
});

test('sign --json and --explain', async () => {
  const header = expectedHeader(SECRET, URL_, '\n');
  assert.deepEqual(JSON.parse((await sign(['--body', '\n', '--json'])).stdout), {
    name: 'X-PX-Request-ID',
    header,
    timestamp: TS,
  });
  assert.equal(
    JSON.parse((await sign(['--body', '\n', '--json', '--explain'])).stdout).message,
    `${TS}/orders?key=PRIVATE\n`,
  );
  const { stdout, stderr } = await sign(['--body', '\n', '--explain']);
  assert.ok(stderr.includes(`"${TS}/orders?key=PRIVATE\\n"`));
  assert.equal(stdout, line('\n'));
});

test('a body that looks like an option never puts anything on stdout, and never succeeds', async () => {
  for (const command of ['sign', 'verify']) {
    for (const body of ['-h', '--help', '--json']) {
      const { status, stdout } = await px([command, '/api/v1/a', '--body', body]);
      assert.deepEqual([status, stdout], [2, '']);
    }
  }
});

test('the form that a warning offers is accepted from curl', async (t) => {
  const { origin, seen, close } = await startChecker();
  t.after(close);
  const cwd = project({ 'body.bin': BYTES });
  for (const path of ['/a b?key=PRIVATE', "/é?q='[1]'", '/a/../b', '/a?', '/a#PRIVATE']) {
    const warned = await px(['sign', `${origin}/api/v1${path}`, '--explain', '--json']);
    assert.match(warned.stderr, /would send this URL differently/);
    assert.doesNotMatch(warned.stderr, /PRIVATE/);
    const command = 'curl -s --globoff --data-binary @body.bin -H "$("$PX" sign "$URL" --body-file body.bin)" "$URL"';
    const { stderr } = await succeed(['sh', '-c', command], {
      cwd,
      env: { PX: BIN, URL: JSON.parse(warned.stdout).urlAsSent },
    });
    assert.deepEqual([stderr, seen.pop().valid], ['', true]);
  }
  for (const url of ['HTTPS://H.test:443/api/v1/a', 'localhost:80/api/v1/a', '/api/v1/a'])
    assert.equal((await px(['sign', url])).stderr, '');
});

test('a secret file gives the same result however it was saved', async () => {
  for (const [name, bytes] of savedForms('sécret')) {
    const { output } = await sign(['--secret-file', 'secret'], { cwd: project({ secret: bytes }) });
    assert.equal(output, line('', 'sécret'), name);
  }
});

test('a secret file may be an env file, and a plain secret may look like one', async () => {
  const signWith = (secret) => sign(['--secret-file', 'secret'], { cwd: project({ secret }) });
  for (const [name, bytes] of savedForms('# shop\nA="b c"\nPX_HMAC_SECRET=sécret==\nOLD_PX_HMAC_SECRET=x')) {
    assert.equal((await signWith(bytes)).output, line('', 'sécret=='), name);
  }
  for (const [text, secret] of [
    ['export PX_HMAC_SECRET="a #b" # why', 'a #b'],
    ["PX_HMAC_SECRET = 'a$b\\n\"'", 'a$b\\n"'],
    ['PX_HMAC_SECRET=old\n#PX_HMAC_SECRET=x\n PX_HMAC_SECRET=new # why', 'new'],
    ...['c2VjcmV0=', 'secret==', 'a=b', '"a#b"'].map((plain) => [plain, plain]),
  ]) {
    assert.equal((await signWith(text)).stdout, line('', secret), text);
  }
  assert.match((await signWith('API_SECRET=a')).stderr, /whole line is used/);
  for (const value of ['', '""', 'PRIVATE#b', '$PRIVATE', '"PRIVATE\\n"', '"PRIVATE']) {
    const { status, stderr } = await signWith(`PX_HMAC_SECRET=${value}`);
    assert.deepEqual([status, /is empty|single quotes/.test(stderr), /PRIVATE/.test(stderr)], [2, true, false], value);
  }
  assert.match((await signWith('set PX_HMAC_SECRET=a')).stderr, /does not set the variable/);
});

test('verify says valid, or why not', async () => {
  const verify = (header, ...more) => px(['verify', URL_, '--body', '{}', `--now=${TS}`, '--header', header, ...more]);
  for (const header of [
    line('{}'),
    line('{}').replace('X-PX-Request-ID: ', ''),
    line('{}').replace('X-PX-Request-ID: ', 'x-px-request-id:'),
  ]) {
    assert.deepEqual(await verify(header), { status: 0, stdout: 'valid\n', stderr: '', output: 'valid\n' });
  }
  const wrong = await verify(headerOver(SECRET, '/orders', '', TS));
  assert.equal(wrong.status, 1);
  assert.match(wrong.stdout, /^not valid\nquery_omitted: .+\nbody_omitted: .+\n$/);
  const garbled = await verify('?', '--json');
  assert.deepEqual([garbled.status, JSON.parse(garbled.stdout).causes[0].code], [1, 'malformed_header']);
  const old = expectedHeader(SECRET, URL_, '{}', TS - 600_000);
  assert.deepEqual([(await verify(old)).status, (await verify(old, '--tolerance-ms=600000')).status], [1, 0]);
});

test('bad usage exits with 2, names the cause, and quotes nothing', async () => {
  const cwd = project({ empty: '\r\n', lines: 'PRIVATE\nPRIVATE', latin1: Buffer.of(0x73, 0xe9) });
  for (const [args, cause, env] of [
    [[], /must be a command/],
    [[URL_], /must be a command/],
    [['sign'], /URL is missing/],
    [['sign', URL_, 'PRIVATE'], /too many arguments/],
    [['sign', URL_, '--PRIVATE'], /option is unknown/],
    [['sign', URL_, '--body'], /--body/],
    [['sign', URL_, '--secret=PRIVATE'], /secret cannot be an argument/],
    [['sign', URL_], /no secret/, { PX_HMAC_SECRET: '' }],
    [['sign', URL_, '--secret-file=PRIVATE'], /secret file: there is no such file/],
    [['sign', URL_, '--secret-file=empty'], /is empty/],
    [['sign', URL_, '--secret-file=lines'], /several lines/],
    [['sign', URL_, '--secret-file=latin1'], /not UTF-8/],
    [['sign', URL_, '--body=PRIVATE\ufffd'], /not UTF-8/],
    [['sign', URL_, '--body=PRIVATE', '--body-file=empty'], /not both/],
    [['sign', URL_, '--body-file=.'], /it is a folder/],
    [['sign', URL_, '--timestamp=1.5'], /timestamp must be/],
    [['sign', 'https://h.test/?key=PRIVATE'], /must contain \/api\/v1/],
    [['sign', `'${URL_}'`], /Pass the URL alone/],
    [['verify', `curl ${URL_}`], /pass --request/],
    [['verify', URL_], /--header is missing/],
    [['verify', URL_, '--header=x', '--now=soon'], /--now must be/],
    [['script', '../cli'], /no other tool/],
    [['mock', '--port=70000'], /--port must be/],
    [['proxy'], /--upstream ORIGIN is missing/],
    [['proxy', '--upstream', URL_], /must be an origin/],
    [['proxy', '--upstream=http://127.0.0.1:1', '--allow-origin=*'], /must be an origin/],
  ]) {
    const { status, stdout, stderr } = await px(args, { cwd, env });
    assert.deepEqual([status, stdout], [2, ''], args.join(' '));
    assert.match(stderr, cause);
    assert.doesNotMatch(stderr, /PRIVATE|\n\s+at /);
  }
});

test('if WebAssembly cannot start, the advice is for the command line', async () => {
  const { status, stderr } = await px(['sign', URL_], { env: { NODE_OPTIONS: '--jitless' } });
  assert.equal(status, 2);
  assert.match(stderr, /ulimit -v/);
  assert.doesNotMatch(stderr, /Import|Content-Security/);
});
