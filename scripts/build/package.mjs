// Fills pkg/, the part of the npm package that is built.

import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageScript, root, run } from '../shell.mjs';
import { bundle } from './bundle.mjs';
import { exampleCollection, exampleEnvironment } from './example-collection.mjs';
import { joinModules } from './join-modules.mjs';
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

export function buildPackage() {
  for (const folder of [pkg, compiled]) rmSync(folder, { recursive: true, force: true });
  run([...packageScript('typescript/bin/tsc'), '--project', 'pkg-template', '--outDir', compiled]);
  writeLibrary();
  writeTools();
  const cli = bundle('cli/main.ts', { format: 'esm', platform: 'node', target: 'node20', external: ['px-hmac'] });
  write('cli.js', `#!/usr/bin/env node\n${cli}`, 0o755);
  write('vectors.json', vectors());
  write('THIRD-PARTY-NOTICES.md', thirdPartyNotices());
}

/** With `export {}`, a declaration that is not exported stays private. */
const declarationsOf = (/** @type {string} */ entry) => `${joinModules(join(compiled, entry), '.d.ts')}export {};\n`;

function writeLibrary() {
  // One set of declarations, as CommonJS, which both ES modules and CommonJS modules can import.
  write('index.d.cts', declarationsOf('library/index'));
  for (const name of ['index.d.ts', 'nowasm.d.ts', 'nowasm.d.cts']) write(name, "export * from './index.cjs';\n");
  const scriptTag = /** @type {const} */ ({ banner, format: 'iife', globalName: 'PxHmac', minify: true });
  write('px-hmac.sign.min.js', bundle('library/sign-only.ts', scriptTag));

  for (const engine of /** @type {const} */ (['wasm', 'nowasm'])) {
    const [name, tagName] = engine === 'wasm' ? ['index', 'px-hmac'] : ['nowasm', 'px-hmac.nowasm'];
    // Whitespace triples the size of wasm2js's output, and makes it no easier to read.
    const options = { engine, banner, minifyWhitespace: engine === 'nowasm', lineLimit: engine === 'nowasm' ? 500 : 0 };
    write(`${name}.js`, bundle('library/index.ts', { ...options, format: 'esm' }));
    write(`${name}.cjs`, bundle('library/index.ts', { ...options, format: 'cjs' }));
    write(`${tagName}.min.js`, bundle('library/index.ts', { ...scriptTag, engine }));
  }
}

function writeTools() {
  for (const [name, entry] of Object.entries(TOOL_MODULES)) {
    const engine = name === 'httpyac' ? 'wasm' : 'nowasm';
    write(`${name}.cjs`, bundle(`${entry}.ts`, { engine, banner, format: 'cjs', minify: engine === 'nowasm' }));
    write(`${name}.d.cts`, declarationsOf(entry));
  }
  for (const [name, text] of toolScripts(compiled, version)) write(`tools/${name}.js`, text);

  const script = (/** @type {string} */ name) => readFileSync(join(pkg, `tools/${name}.js`), 'utf8');
  const json = (/** @type {object} */ value) => `${JSON.stringify(value, null, '\t')}\n`;
  write('tools/example.postman_collection.json', json(exampleCollection(script('postman'), script('postman-check'))));
  write('tools/example.postman_environment.json', json(exampleEnvironment));
}
