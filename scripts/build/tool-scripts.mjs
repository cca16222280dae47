// The scripts that people paste into an API tool: its logic with its comments, then the core, minified.

import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { bundle } from './bundle.mjs';
import { joinModules } from './join-modules.mjs';
import { replace } from './replace.mjs';

const TOOLS = {
  postman: {
    title: 'Postman',
    entry: 'postman/script/index',
    last: 'If requests have scripts, use "px-hmac postman".',
    call: "signPostmanRequest(typeof pm === 'undefined' ? undefined : pm);\nshareSigner();",
    where: "Paste this whole file as the collection's Scripts > Pre-request, in place of the vendor's script.",
  },
  bruno: {
    title: 'Bruno',
    entry: 'bruno/index',
    last: 'If requests have scripts, see the manual.',
    call: 'signBrunoRequest(req, bru);',
    where: "Paste this whole file as the collection's Script > Pre Request. Developer mode signs more than safe mode.",
  },
  hoppscotch: {
    title: 'Hoppscotch',
    entry: 'hoppscotch/index',
    last: 'If a request has a script, paste this at its end.',
    call: "signHoppscotchRequest(typeof hopp === 'undefined' ? undefined : hopp);",
    where: "Paste this whole file as the collection's or the request's Pre-request Script.",
  },
};

const LICENCE =
  'Not affiliated with Paytronix. MIT OR Apache-2.0; see the npm package px-hmac for the manual and third-party notices.';

/**
 * Each script's name and text. Its first line, its last line and its call are read by collection/inserted-lines.ts.
 * @param {string} compiled Where tsc has put the JavaScript of pkg-template.
 * @param {string} version
 * @returns {[string, string][]}
 */
export function toolScripts(compiled, version) {
  const core = coreAsFunctionBody();
  /** @type {(entry: string) => string} */
  const logicOf = (entry) => {
    const logic = tidied(joinModules(join(compiled, 'tools', entry), '.js', [join(compiled, 'tools/common/core')]));
    // As a module, this fails if two of the files use one name.
    transformSync(`${logic}\nexport {};`, { format: 'esm' });
    return logic;
  };
  /** @type {(comments: string[], name: string, body: string) => string} */
  const script = ([first, ...comments], name, body) => `// px-hmac ${version} for ${first}
${[...comments, LICENCE].map((line) => `// ${line}`).join('\n')}

${name}();

function ${name}() {
${body}
}
// End of px-hmac.
`;
  /** @type {(entry: string, call: string) => string} */
  const signer = (entry, call) => `${entry.startsWith('postman') ? keptCore(core) : 'const core = loadCore();'}
const { HEADER_NAME, isApiCall, signedLength, signRequest } = core;

${logicOf(entry)}
${call}

// The signing core: Rust, compiled to JavaScript and minified.
function loadCore() {
${core}}`;

  const adds = 'adds X-PX-Request-ID to each request whose URL has /api/v1.';
  const secret = "Put the API key's secret in a variable named hmac_secret.";
  const refusal =
    'A request that cannot be signed is not sent, and you are told why. To see what is signed, set hmac_debug to true.';
  /** @type {[string, string][]} */
  const pasted = Object.entries(TOOLS).map(([tool, { title, entry, call, where, last }]) => {
    const order = `It must run last: what a later script changes is not signed. ${last}`;
    const comments = [`${title}: ${adds}`, `1. ${where}`, `2. ${secret}`, refusal, order];
    return [tool, script(comments, 'pxHmac', signer(entry, call))];
  });
  const hooks = [
    `Postman: ${adds}`,
    secret,
    refusal,
    'Your own code goes after the two calls below, and before "function pxHmac".',
  ];
  const check = [
    'Postman: fails a test when a request was not sent as it was signed, and says why.',
    "Paste this whole file at the top of the collection's Scripts > Post-response.",
  ];
  return [
    ...pasted,
    ['postman-hooks', script(hooks, 'pxHmac', signer('postman/script/hooks', 'shareHooks(pm);'))],
    ['postman-check', script(check, 'pxHmacCheck', `${logicOf('postman/script/check')}\ncheckPostmanRequest(pm);`)],
  ];
}

/** @param {string} core Its hash is in the global's name, so that two releases in one collection stay apart. */
function keptCore(core) {
  const name = `pxCore_${createHash('sha256').update(core).digest('hex').slice(0, 8)}`;
  return `// Starting the core costs more than signing, so a global keeps it for the rest of the run.
const core = typeof ${name} === 'object' ? ${name} : Function('core', 'return ${name} = core')(loadCore());`;
}

/** esbuild's own wrapper for a script is 500 bytes, so the module's last statement becomes a `return`. */
function coreAsFunctionBody() {
  const core = bundle('tools/common/core.ts', { engine: 'nowasm', signing: 'scripting', format: 'esm', minify: true });
  return replace(
    core,
    /export(\{.*?\});$/m,
    (_, names = '') => `return${replace(names, /([\w$]+) as (\w+)/g, '$2:$1')};`,
  );
}

/**
 * tsc's output, in fewer bytes and closer to its source.
 * @param {string} code
 */
function tidied(code) {
  /** @type {[RegExp, Parameters<typeof replace>[2]][]} */
  const edits = [
    [/^export /gm, ''],
    [/^(?: {4})+/gm, (indent) => '\t'.repeat(indent.length / 4)],
    // tsc gives the statement after a short `if` or `for` a line of its own.
    [/^(\t*(?:if|for) \(.{0,90}\))\n\t+(?=.{0,90}$)/gm, '$1 '],
    [/^\}\n(?=.)/gm, '}\n\n'],
  ];
  return edits.reduce((text, [pattern, replacement]) => replace(text, pattern, replacement), code);
}
