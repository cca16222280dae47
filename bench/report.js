// Prints the tables of docs/performance.md.

import { execFileSync } from 'node:child_process';
import * as nodeCrypto from 'node:crypto';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { launch, serveFiles } from '../tests/support/browser.js';
import { measureCommands, measureRequests } from './interfaces.js';
import { median } from './timing.js';
import { measureTools } from './tools.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const ENTRIES = { 'px-hmac': 'pkg/index.js', 'px-hmac/nowasm': 'pkg/nowasm.js' };

/** The libraries that we compare with are installed in tests/node_modules. */
const BUNDLE = { absWorkingDir: root, bundle: true, format: 'esm', nodePaths: [join(root, 'tests/node_modules')] };

/** @type {(value: number) => string} */
const rounded = (value) => Number(value.toPrecision(3)).toLocaleString('en');

/** @type {(title: string, table: Record<string, Record<string, number>>, format?: (value: number) => string) => void} */
function print(title, table, format = rounded) {
  const columns = Object.keys(Object.values(table)[0]);
  const rows = Object.entries(table).map(([label, row]) => [label, ...columns.map((column) => format(row[column]))]);
  const lines = [['', ...columns], ['---', ...columns.map(() => '---:')], ...rows].map(
    (cells) => `| ${cells.join(' | ')} |`,
  );
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

/** @type {<From, To>(object: Record<string, From>, change: (value: From) => To) => Record<string, To>} */
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** @type {(file: string, code: string, runs?: number) => number} The median of what `code` prints, in new processes. */
function inNewProcess(file, code, runs = 9) {
  const source = `const start = performance.now(); const px = await import(${JSON.stringify(pathToFileURL(join(root, file)))}); ${code}`;
  const results = Array.from({ length: runs }, () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', source])),
  );
  return median(results);
}

/** @type {(setUp: string, call: string) => string} */
const timed = (setUp, call) =>
  `${setUp}; const before = performance.now(); ${call}; console.log(performance.now() - before);`;
/** @type {(mib: number) => string} */
const signing = (mib) => timed(`const body = Buffer.alloc(${mib} << 20, 'a')`, "px.signRequest('s', '/api/v1', body)");
/** @type {(size: string, callsBefore: number) => string} */
const diagnosing = (size, callsBefore) =>
  timed(
    `const { WORST_CASES } = await import(${JSON.stringify(new URL('diagnose.js', import.meta.url))});
    const call = () => px.diagnose(...WORST_CASES['${size}']);
    Array.from({ length: ${callsBefore} }, call)`,
    'call()',
  );
const LONG_CALLS = {
  'import to first header': ["px.signRequest('s', '/api/v1'); console.log(performance.now() - start);"],
  'the first verifyRequest': [
    timed("const header = px.signRequest('s', '/api/v1')", "px.verifyRequest('s', '/api/v1', '', header)"),
  ],
  'sign 256 MiB': [signing(256), 3],
  'diagnose 2 kB, worst case': [diagnosing('2 kB', 10)],
  'the same, as the first call': [diagnosing('2 kB', 0)],
  'diagnose 1 MB, worst case': [diagnosing('1 MB', 0), 3],
};

console.log(`${cpus()[0].model}, ${cpus().length} cores`);
const outfile = join(root, 'target/bench/measure.js');
buildSync({ ...BUNDLE, entryPoints: ['bench/measure.js'], outfile, external: ['crypto'] });
print(
  `Node ${process.versions.node}: microseconds for a header`,
  await (await import(pathToFileURL(outfile))).measure(nodeCrypto),
);

const cleanUps = [];
// Cross-origin isolation gives performance.now() a higher resolution.
const isolated = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const origin = await serveFiles(
  { after: (close) => cleanUps.push(close) },
  (path) => (path === '/measure.js' ? readFileSync(outfile) : ''),
  isolated,
);
const browser = await launch('chromium');
const page = await browser.newPage();
await page.goto(origin);
print(
  `${await browser.version()}: microseconds for a header`,
  await page.evaluate(async () => (await import('/measure.js')).measure()),
);
await browser.close();
for (const cleanUp of cleanUps) cleanUp();

print(
  'Node, in a new process: milliseconds',
  mapValues(LONG_CALLS, (call) => mapValues(ENTRIES, (file) => inNewProcess(file, ...call))),
);

print('A POST of 2 kB over loopback: milliseconds', await measureRequests());
print('The command line: milliseconds of processor time', await measureCommands());
print('In an API tool: milliseconds of processor time for a request', await measureTools());

/** @type {(contents: string) => Uint8Array} */
const bundled = (contents) =>
  buildSync({ ...BUNDLE, stdin: { contents, resolveDir: root }, minify: true, write: false }).outputFiles[0].contents;
const files = {
  'signRequest alone': bundled("export { signRequest } from 'px-hmac';"),
  'createSignedFetch alone': bundled("export { createSignedFetch } from 'px-hmac';"),
  'signRequest alone, nowasm': bundled("export { signRequest } from 'px-hmac/nowasm';"),
  ...Object.fromEntries(
    ['sign.min', 'min', 'nowasm.min'].map((kind) => [
      `px-hmac.${kind}.js`,
      readFileSync(join(root, `pkg/px-hmac.${kind}.js`)),
    ]),
  ),
  'px-hmac.html': readFileSync(join(root, 'pkg/px-hmac.html')),
  'the Postman script': readFileSync(join(root, 'pkg/tools/postman.js')),
};
print(
  'Sizes in bytes',
  mapValues(files, (bytes) => ({ plain: bytes.length, gzipped: gzipSync(bytes).length })),
  (size) => size.toLocaleString('en'),
);
