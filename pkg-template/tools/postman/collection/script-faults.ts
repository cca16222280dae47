// What the user should know about their own scripts: those that keep a request from being signed, and those that sign.

import type { AnyNode } from 'acorn';
import { isApiCall } from '../../../shared/api-call.js';
import { enabledEvents, type Listen, sourceOf } from './events.js';
import { callsWithHeader, signs } from './paytronix-script.js';
import { calleeOf, dottedName, parseScript, propertyOf, type Script, stringOf } from './syntax.js';
import { findSyntaxFault, type SyntaxFault } from './syntax-fault.js';
import type { Place } from './walk.js';

/** `text` completes a sentence that starts with the name of the collection, the folder or the request. */
export interface Warning {
  text: string;
  line?: number;
}

export interface ScriptFaults {
  warnings: Warning[];
  /** The pre-request script that gets px-hmac's code does not compile, in Newman or in every runner. */
  isBroken: boolean;
}

const SETS_HEADER = 'has a script that sets X-PX-Request-ID. px-hmac does not sign a request that has that header.';
const REMOVES_HEADER =
  'has a script that removes X-PX-Request-ID, but px-hmac signs after the last script. To send a request unsigned, give it the header "px-hmac: off".';
const SIGNER_IS_KEPT =
  "has a signing script that was edited, or that other code depends on, so it was kept. px-hmac replaces that script's header only if Paytronix's own formula gives it from hmac_secret. Delete the script to let px-hmac sign every request.";
const SEVERAL_SCRIPTS = "has several pre-request scripts. Postman's v3 runner runs only the first: join them.";
const CALLS_UNSIGNED =
  'has a script that calls pm.sendRequest, which is not signed. If it calls the API, pass its request through pxSigner.sign(pm, request).';
const HOLDS_SECRET =
  'has a script that holds the value of hmac_secret, so anyone who gets the copy gets the secret. Keep the secret in an environment instead.';

/** Call it before px-hmac adds its lines, so that line numbers match the user's script. */
export function findScriptFaults(place: Place): ScriptFaults {
  const sourcesOf = (listen: Listen): string[] => enabledEvents(place.item, listen).map(sourceOf);
  const [before, after] = [sourcesOf('prerequest'), sourcesOf('test')];
  const kept = before.flatMap((source) => parseScript(source) ?? []);
  const all = [...kept, ...after.flatMap((source) => parseScript(source) ?? [])];
  const syntaxFaults = before.map((source) => findSyntaxFault(source, false));
  // px-hmac adds code only to the collection's post-response script.
  const checkFault = place.above.length === 0 ? findSyntaxFault(after[0] ?? '', true) : undefined;
  const stopsSigner = (at: number): boolean => at === 0 && place.above.length === 0;
  const texts = [
    kept.some(signs) && SIGNER_IS_KEPT,
    kept.some((script) => setsHeader(script) && !signs(script)) && SETS_HEADER,
    kept.some((script) => callsWithHeader(script, /\.remove(Header)?$/) && !setsHeader(script)) && REMOVES_HEADER,
    before.filter((source) => source.trim()).length > 1 && SEVERAL_SCRIPTS,
    all.some(mayCallApiUnsigned) && CALLS_UNSIGNED,
    all.some(({ nodes }) => nodes.some(setsSecret)) && HOLDS_SECRET,
  ];
  return {
    warnings: [
      ...syntaxFaults.flatMap((fault, at) =>
        warnOf(fault, 'pre-request', stopsSigner(at) ? 'every request goes out unsigned' : 'that script does not run'),
      ),
      ...warnOf(checkFault, 'post-response', "px-hmac's post-response check does not run"),
      ...texts.flatMap((text) => (text ? { text } : [])),
    ],
    isBroken: syntaxFaults[0] !== undefined,
  };
}

function warnOf(fault: SyntaxFault | undefined, kind: string, consequence: string): Warning[] {
  if (!fault) return [];
  const problem = fault.onlyInNewman
    ? `that ${fault.onlyInNewman}, which Newman rejects as a syntax error. In Newman`
    : 'with a syntax error. Until you fix it';
  return [{ text: `has a ${kind} script ${problem}, ${consequence}.`, line: fault.line }];
}

const setsHeader = (script: Script): boolean => callsWithHeader(script, /\.(add|upsert)(Header)?$/);

function setsSecret(node: AnyNode): boolean {
  const [name, value] = node.type === 'CallExpression' && /\.set\w*$/.test(calleeOf(node)) ? node.arguments : [];
  return stringOf(name) === 'hmac_secret' && /^[^{]/.test(stringOf(value) ?? '');
}

/** True if the script names sendRequest, even to make an alias, more often than it signs or calls another service. */
function mayCallApiUnsigned({ nodes }: Script): boolean {
  const uses = new Set(
    nodes.filter((node) => node.type === 'Identifier' && node.name === 'sendRequest').map(({ start }) => start),
  );
  const harmless = nodes.filter(
    (node) => /^pxSigner\.sign$|signOwnRequest$/.test(calleeOf(node)) || callsOtherService(node),
  );
  return uses.size > harmless.length;
}

function callsOtherService(call: AnyNode): boolean {
  if (call.type !== 'CallExpression' || dottedName(call.callee) !== 'pm.sendRequest') return false;
  const [request] = call.arguments;
  const url = stringOf(propertyOf(request, 'url') ?? request);
  return url !== undefined && !url.includes('{{') && !isApiCall(url);
}
