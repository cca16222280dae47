// Wraps a module and wasm-bindgen's glue in one `start` function, so that importing does no work.

import { Failure } from '../shell.mjs';
import { replace } from './replace.mjs';

/**
 * @param {string} glue
 * @param {string[]} exports
 * @param {Buffer} wasm
 */
export function wasmLoader(glue, exports, wasm) {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(new Uint8Array(wasm))).map(({ name }) => name);
  return `import { instantiate } from '../../../pkg-template/library/core/instantiate.ts';
${start(glue, exports, imports, `instantiate('${wasm.toString('hex')}', imports)`)}`;
}

/**
 * @param {string} glue
 * @param {string[]} exports
 * @param {string} translated What wasm2js made: a function `instantiate`.
 */
export function javaScriptLoader(glue, exports, translated) {
  // The glue learns that memory grew from a detached buffer, and wasm2js never detaches one.
  // Left as it is, it would write to the old memory, and the core would sign zeros.
  const patched = replace(glue, /(cachedUint8ArrayMemory0)\.byteLength === 0/, '$1.buffer !== wasm.memory.buffer');
  if (/byteLength === 0|\.detached/.test(patched)) throw new Failure('the glue has a new view of memory to patch.');

  const imports = new Set(
    translated.match(/\b__(wbg|wbindgen)_\w+/g)?.filter((name) => glue.includes(`export function ${name}(`)),
  );
  // Memory grows by moving to a new buffer, and the old one may hold the secret.
  const wiping = replace(translated, /newHEAP8\.set\(HEAP8\);/, '$& HEAP8.fill(0);');
  return `${wiping}\n${start(patched, exports, [...imports], 'instantiate(imports)')}`;
}

/**
 * @param {string} glue
 * @param {string[]} exports
 * @param {string[]} imports
 * @param {string} instance
 */
function start(glue, exports, imports, instance) {
  // Several runtimes have no TextDecoder.
  let body = replace(
    glue,
    /^let cachedTextDecoder = [\s\S]*?^function decodeText[\s\S]*?^\}/m,
    'const decodeText = (bytes) => decoder.decode(bytes);',
  );
  body = replace(body, /^export /gm, '');
  if (/Text(En|De)coder/.test(body)) throw new Failure('the glue needs something that runtimes may lack.');

  return `import { decoder } from 'core:utf8';
export function start() {
${body}
const imports = { './px_hmac_bg.js': { ${imports.join(', ')} } };
wasm = ${instance};
return { memory: wasm.memory, ${exports.join(', ')} };
}
`;
}
