// What the user should know about their own scripts: those that keep a request from being signed, and those that sign.

import type { AnyNode } from 'acorn';
import { isApiCall } from '../../../shared/api-call.js';
import { enabledEvents, type Listen, sourceOf } from './events.js';
import { namesHeader, signs, withoutPaytronixScript } from './paytronix-script.js';
import { calleeOf, dottedName, parseScript, propertyOf, type Script, stringOf } from './syntax.js';
import { findSyntaxFault } from './syntax-fault.js';
import type { Place, Warning } from './walk.js';

export interface ScriptFaults {
  warnings: Warning[];
  /** A pre-request script does not compile in any runner, so its hook never runs. */
  breaksHook: boolean;
}

export const REPLACES_HEADER =
  'sets X-PX-Request-ID itself, and px-hmac will replace that header with a valid signature. If the request is meant to test a bad signature, add the header "px-hmac: off" to it. Otherwise the server will carry it out.';
const SIGNER_IS_KEPT =
  'has a signing script that was edited, or that other code depends on, so it was kept. px-hmac runs after it, and signs with the variable hmac_secret.';
const SEVERAL_SCRIPTS = "has several pre-request scripts. Postman's v3 runner runs only the first: join them.";
const CALLS_UNSIGNED =
  'has a script that calls pm.sendRequest, which is not signed. If it calls the API, pass its request through pxSigner.sign(pm, request).';
const HOLDS_SECRET =
  'has a script that holds the value of hmac_secret, so anyone who gets the copy gets the secret. Keep the secret in an environment instead.';

/** Call it before px-hmac adds its lines, so that line numbers match the user's script. */
export function findScriptFaults(place: Place): ScriptFaults {
  const sourcesOf = (listen: Listen): string[] => enabledEvents(place.item, listen).map(sourceOf);
  const [before, after] = [sourcesOf('prerequest'), sourcesOf('test')];
  const kept = before.flatMap((source) => parseScript(withoutPaytronixScript(source)?.rest ?? source) ?? []);
  const all = [...kept, ...after.flatMap((source) => parseScript(source) ?? [])];
  const texts = [
    kept.some(signs) && SIGNER_IS_KEPT,
    kept.some((script) => setsHeader(script) && !signs(script)) && REPLACES_HEADER,
    before.filter((source) => source.trim()).length > 1 && SEVERAL_SCRIPTS,
    all.some(mayCallApiUnsigned) && CALLS_UNSIGNED,
    all.some(({ nodes }) => nodes.some(setsSecret)) && HOLDS_SECRET,
  ];
  return {
    warnings: [
      ...before.flatMap((source) => warnOfSyntax(place, 'prerequest', source)),
      // px-hmac adds code only to the collection's post-response script.
      ...(place.above.length === 0 ? after.flatMap((source) => warnOfSyntax(place, 'test', source)) : []),
      ...texts.flatMap((text) => (text ? { text } : [])),
    ],
    breaksHook: kept.length < before.length,
  };
}

function warnOfSyntax(place: Place, listen: Listen, source: string): Warning[] {
  const fault = findSyntaxFault(source, listen === 'test');
  if (!fault) return [];
  const script = `has a ${listen === 'test' ? 'post-response' : 'pre-request'} script`;
  const problem = fault.onlyInNewman
    ? `that ${fault.onlyInNewman}, which Newman rejects as a syntax error. In Newman`
    : 'with a syntax error. Until you fix it';
  return [{ text: `${script} ${problem}, ${consequenceOfSyntaxError(place, listen)}.`, line: fault.line }];
}

function consequenceOfSyntaxError({ above, isRequest }: Place, listen: Listen): string {
  if (listen === 'test') return "px-hmac's post-response check does not run";
  if (above.length === 0) return 'every request goes out unsigned';
  return isRequest ? 'the request goes out unsigned' : "that script does not run, and the folder's auth is not signed";
}

function setsHeader({ nodes }: Script): boolean {
  return nodes.some((node) => {
    const [header] =
      node.type === 'CallExpression' && /\.(add|upsert)(Header)?$/.test(calleeOf(node)) ? node.arguments : [];
    return namesHeader(propertyOf(header, 'key') ?? header);
  });
}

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
