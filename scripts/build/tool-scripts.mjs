// The scripts that people paste into an API tool: its logic with its comments, then the core, minified.

import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { bundle } from './bundle.mjs';

const TOOLS = {
  postman: {
    title: 'Postman',
    last: 'If requests have scripts, use "px-hmac postman".',
    call: 'signPostmanRequest(pm);',
    where: "Paste this whole file as the collection's Scripts > Pre-request, in place of the vendor's script.",
  },
  bruno: {
    title: 'Bruno',
    last: 'If requests have scripts, see the manual.',
    call: 'signBrunoRequest(req, bru);',
    where: "Paste this whole file as the collection's Script > Pre Request.",
  },
  hoppscotch: {
    title: 'Hoppscotch',
    last: 'If a request has a script, paste this at its end.',
    call: "signHoppscotchRequest(typeof hopp === 'undefined' ? undefined : hopp);",
    where: "Paste this whole file as the collection's or the request's Pre-request Script.",
  },
};

export const TOOL_NAMES = /** @type {(keyof typeof TOOLS)[]} */ (Object.keys(TOOLS));

/**
 * The first line, the last line and the call of `pxHmac` are read by pkg-template/cli/collection.
 * @param {keyof typeof TOOLS} tool
 * @param {string} compiled Where tsc has put the JavaScript of pkg-template.
 * @param {string} version
 */
export function toolScript(tool, compiled, version) {
  const { title, call, where, last } = TOOLS[tool];
  const logic = [...readModules(join(compiled, 'tools', tool, 'index.js')).values()].join('\n');
  // As a module, this fails if two of the files use one name.
  transformSync(`${logic}\nexport {};`, { format: 'esm' });

  return `// px-hmac ${version} for ${title}: adds X-PX-Request-ID to each request whose URL has /api/v1.
// 1. ${where}
// 2. Put the API key's secret in a variable named hmac_secret.
// A request that cannot be signed is not sent, and you are told why. To see what is signed, set hmac_debug to true.
// It must run last: what a later script changes is not signed. ${last}
// Not affiliated with Paytronix. MIT OR Apache-2.0; see the npm package px-hmac for the manual and third-party notices.

pxHmac();

function pxHmac() {
const { HEADER_NAME, isApiCall, signedLength, signRequest } = loadCore();

${logic}
${call}

// The signing core: Rust, compiled to JavaScript and minified.
function loadCore() {
${coreAsFunctionBody()}}
}
// End of px-hmac.
`;
}

/** esbuild's own wrapper for a script is 500 bytes, so the module's last statement becomes a `return`. */
function coreAsFunctionBody() {
  const core = bundle('tools/core.ts', { engine: 'nowasm', signing: 'scripting', format: 'esm', minify: true });
  return core.replace(/export(\{.*?\});$/m, (_, names) => `return${names.replace(/([\w$]+) as (\w+)/g, '$2:$1')};`);
}

/**
 * Each module after those that it imports, without its imports and exports. A bundler would drop the comments.
 * @param {string} file
 * @param {Map<string, string>} modules
 */
function readModules(file, modules = new Map()) {
  if (modules.has(file) || basename(file) === 'core.js') return modules;
  const source = readFileSync(file, 'utf8');
  const importLine = /^import .* from '(.+)';\n/gm;
  for (const [, path = ''] of source.matchAll(importLine)) readModules(join(dirname(file), path), modules);
  const body = source
    .replace(importLine, '')
    .replace(/^export /gm, '')
    .replace(/^( {4})+/gm, (indent) => ' '.repeat(indent.length / 2))
    .replace(/^\}\n(?=.)/gm, '}\n\n');
  return modules.set(file, body);
}
