// Fills pkg/, the part of the npm package that is built.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Failure, outputOf, packageScript, root, run } from '../shell.mjs';
import { bundle, corePath } from './bundle.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { toolScripts } from './tool-scripts.mjs';
import { vectors } from './vectors.mjs';

const pkg = join(root, 'pkg');
const compiled = join(root, 'target/tsc');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const banner = { js: `/*! px-hmac ${version} | MIT OR Apache-2.0 | see THIRD-PARTY-NOTICES.md */` };

const TOOL_MODULES = { postman: 'tools/postman/index', bruno: 'tools/bruno/index', httpyac: 'tools/httpyac' };

/**
 * @param {string} name
 * @param {string} text
 * @param {number} [mode]
 */
function write(name, text, mode = 0o644) {
  mkdirSync(dirname(join(pkg, name)), { recursive: true });
  writeFileSync(join(pkg, name), text, { mode });
}

export async function buildPackage() {
  mkdirSync(pkg, { recursive: true });
  const built = readdirSync(pkg).filter((name) => name !== '.npmrc');
  for (const path of [compiled, ...built.map((name) => join(pkg, name))])
    rmSync(path, { recursive: true, force: true });
  const tsc = [...packageScript('typescript/bin/tsc'), '--project', 'pkg-template'];
  run([...tsc, '--outDir', compiled, '--declarationDir', join(pkg, 'types')]);
  writeLibrary();
  await writeTools();
  writeCommandLine();
  writeExample();
  write('vectors.json', vectors());
  write('THIRD-PARTY-NOTICES.md', thirdPartyNotices());
}

/** Each file that Node loads delays `sign`, so cli.js has its own copy of the library, and shares no chunk. */
function writeCommandLine() {
  const options = /** @type {const} */ ({ format: 'esm', platform: 'node', target: 'node20' });
  write('cli.js', bundle('cli/main.ts', { ...options, external: ['./all-commands.js'] }), 0o755);
  write('all-commands.js', bundle('cli/all-commands.ts', { ...options, external: ['px-hmac'] }));
}

function writeLibrary() {
  // One set of declarations, as CommonJS, which both ES modules and CommonJS modules can import.
  write('types/package.json', '{ "type": "commonjs" }\n');
  write('index.d.cts', "export * from './types/library/index.js';\n");
  for (const name of ['index.d.ts', 'nowasm.d.ts', 'nowasm.d.cts']) write(name, "export * from './index.cjs';\n");
  // A script tag may run in jsdom, which can lack TextEncoder. So it takes nowasm's encoder, which is built first.
  const format = /** @type {const} */ ('iife');
  const scriptTag = { banner, format, globalName: 'PxHmac', minify: true, bundlesEncoder: true };

  for (const engine of /** @type {const} */ (['nowasm', 'wasm'])) {
    // Postman has no globalThis. With an empty one, the bundled encoder runs the same code in every runtime.
    const utf8 = bundle('library/core/utf8.ts', { engine, format: 'esm', define: { globalThis: '{}' } });
    writeFileSync(corePath(engine, 'utf8'), utf8);
    const [name, tagName] = engine === 'wasm' ? ['index', 'px-hmac'] : ['nowasm', 'px-hmac.nowasm'];
    // Whitespace triples the size of wasm2js's output, and makes it no easier to read.
    const options = { engine, banner, minifyWhitespace: engine === 'nowasm', lineLimit: engine === 'nowasm' ? 500 : 0 };
    write(`${name}.js`, bundle('library/index.ts', { ...options, format: 'esm' }));
    write(`${name}.cjs`, bundle('library/index.ts', { ...options, format: 'cjs' }));
    write(`${tagName}.min.js`, bundle('library/index.ts', { ...scriptTag, engine }));
  }
  write('px-hmac.sign.min.js', bundle('library/sign-only.ts', scriptTag));
}

async function writeTools() {
  for (const [name, entry] of Object.entries(TOOL_MODULES)) {
    const engine = name === 'httpyac' ? 'wasm' : 'nowasm';
    write(`${name}.cjs`, bundle(`${entry}.ts`, { engine, banner, format: 'cjs', minify: engine === 'nowasm' }));
    write(`${name}.d.cts`, `export * from './types/${entry}.js';\n`);
  }
  for (const [name, text] of await toolScripts(compiled, version)) write(`tools/${name}.js`, text);
}

/** The example is signed as a user's collection is. It calls `px-hmac mock`, never Paytronix. */
function writeExample() {
  const [collection, environment] = ['example.postman_collection.json', 'example.postman_environment.json'];
  const signed = outputOf([process.execPath, 'pkg/cli.js', 'postman', `examples/${collection}`, '--out=-']);
  if (!signed) throw new Failure('px-hmac postman could not sign the example collection.');
  write(`tools/${collection}`, `${signed}\n`);
  write(`tools/${environment}`, readFileSync(join(root, 'examples', environment), 'utf8'));
}
