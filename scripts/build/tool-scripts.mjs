// Builds the scripts that people paste into an API tool. Each has the tool's logic, with comments, and then the minified core.

import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { rollup } from 'rollup';
import { Failure, outputOf, packageScript } from '../shell.mjs';
import { bundle } from './bundle.mjs';

const RUNS_LAST = "It must run last: a later script's changes are not signed.";

const TOOLS = {
  postman: {
    title: 'Postman',
    needs: 'In Newman, it needs version 5.3.0 or later.',
    entry: 'postman/script/index',
    order: 'Your own code goes after the call below. The request is signed when its last pre-request script has ended.',
    call: 'signPostmanRequest(pm);',
    where: "Paste this whole file as the collection's Scripts > Pre-request, in place of Paytronix's script.",
  },
  bruno: {
    title: 'Bruno',
    needs: 'It needs Bruno 4.0.0 or later.',
    entry: 'bruno/index',
    order: `${RUNS_LAST} If requests have scripts, see the manual.`,
    call: 'signBrunoRequest(req, bru);',
    where: "Paste this whole file as the collection's Script > Pre Request. Developer mode signs more than safe mode.",
  },
  hoppscotch: {
    title: 'Hoppscotch',
    needs:
      "On the command line, it needs version 0.31.3 or later. Versions before 0.31.0 ignore a collection's script.",
    entry: 'hoppscotch/index',
    order: `${RUNS_LAST} If a request has a script, paste this at its end.`,
    call: "signHoppscotchRequest(typeof hopp === 'undefined' ? undefined : hopp);",
    where: "Paste this whole file as the collection's or the request's Pre-request Script.",
  },
};

const LICENCE =
  'Not affiliated with Paytronix. MIT OR Apache-2.0; see the npm package px-hmac for the manual and third-party notices.';

/**
 * Returns each script's name and text. A Postman script's opening and closing comments must also be in OWN_COMMENTS
 * (collection/own-code.ts), or `--remove` leaves them behind.
 * @param {string} compiled Where tsc has put the JavaScript of pkg-template.
 * @param {string} version
 * @returns {Promise<[string, string][]>}
 */
export async function toolScripts(compiled, version) {
  const core = bundle('library/sign.ts', { engine: 'nowasm', format: 'iife', globalName: 'core', minify: true });
  /** @type {(comments: string[], body: string) => string} */
  const script = ([first, ...comments], body) => {
    // The hash keeps the name apart from that of any function of the user's.
    const name = `pxHmac_${hashOf(body)}`;
    return `// px-hmac ${version} for ${first}
${[...comments, LICENCE].map((line) => `// ${line}`).join('\n')}

${name}();

function ${name}() {
${body}
}
// End of px-hmac.
`;
  };
  /** @type {(entry: string, call: string) => Promise<string>} */
  const signer = async (entry, call) => {
    const definitions = `const { HEADER_NAME, signedLength, signRequest } = loadCore();

${await logicOf(compiled, entry)}

// The signing core: Rust, compiled to JavaScript and minified.
function loadCore() {
${core}return core;
}`;
    return entry.startsWith('postman') ? compiledOnce(definitions, call) : `${definitions}\n\n${call}`;
  };

  const adds = 'adds X-PX-Request-ID to each request to the API.';
  const secret = "Put the API key's secret in a variable named hmac_secret.";
  const refusal =
    'A request that cannot be signed is not sent, and you are told why. To see what is signed, set hmac_debug to true.';
  /** @type {[string, string][]} */
  const scripts = [];
  for (const [tool, { title, needs, entry, call, where, order }] of Object.entries(TOOLS)) {
    const comments = [`${title}: ${adds}`, `1. ${where}`, `2. ${secret}`, refusal, order, needs];
    scripts.push([tool, script(comments, await signer(entry, call))]);
  }
  const check = [
    'Postman: fails a test when a request was not sent as it was signed, and says why.',
    "Paste this whole file at the top of the collection's Scripts > Post-response.",
  ];
  const checkLogic = await logicOf(compiled, 'postman/script/check');
  return [...scripts, ['postman-check', script(check, compiledOnce(checkLogic, 'checkPostmanRequest(pm);'))]];
}

/**
 * One tool's modules in one scope, without the core. This uses Rollup, because esbuild would drop the comments.
 * @type {(compiled: string, entry: string) => Promise<string>}
 */
async function logicOf(compiled, entry) {
  const build = await rollup({ input: join(compiled, 'tools', `${entry}.js`), external: [/library[/\\]sign\.js$/] });
  const [{ code }] = (await build.generate({})).output;
  return formatted(code.replace(/^(import|export) .*\n/gm, ''));
}

const hashOf = (/** @type {string} */ text) => createHash('sha256').update(text).digest('hex').slice(0, 8);

/**
 * Postman parses the whole script again for each request, and skims a template literal much faster than code. So the code
 * is kept as text, and compiled for the first request only. The global's name has a hash of the code, so that two releases
 * in one collection never share a signer.
 * @param {string} definitions
 * @param {string} call
 */
function compiledOnce(definitions, call) {
  const code = `let console, require;
${definitions}

return (pm, scriptConsole, scriptRequire) => {
\t[console, require] = [scriptConsole, scriptRequire];
${call.replace(/^/gm, '\t')}
};`;
  const name = `pxRun_${hashOf(code)}`;
  return `// Parsing costs more than running. So the code below is text, which is compiled once for a run and kept in a global.
// Read it as ordinary JavaScript, in which each backslash, backtick and \${ has one extra backslash in front.
const code = \`
${code.replace(/[\\`]|\$\{/g, '\\$&')}
\`;
// This is the built-in Function, whatever names your script declares.
const compile = (() => {}).constructor;
const run = typeof ${name} === 'function' ? ${name} : compile('run', 'return ${name} = run')(compile(code)());
run(typeof pm === 'undefined' ? undefined : pm, console, (name) => require(name));`;
}

/**
 * Undoes tsc's layout, which has many more lines than the source. Postman takes longer over each line of a script.
 * @param {string} code
 */
function formatted(code) {
  const biome = [
    ...packageScript('@biomejs/biome/bin/biome'),
    'format',
    '--stdin-file-path=script.js',
    '--indent-style=tab',
  ];
  const output = outputOf(biome, { input: code });
  if (!output) throw new Failure("Biome could not format a tool's script.");
  // tsc drops empty lines, so put one back after each function.
  return output.replace(/^\}\n(?=.)/gm, '}\n\n');
}
