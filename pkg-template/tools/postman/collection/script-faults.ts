// Faults in the user's own scripts that keep a request from being signed.

import { isApiCall } from '../../../shared/signable.js';
import { eventsOf, sourceOf } from './events.js';
import { declares, findSyntaxFault, type SyntaxFault, withoutComments } from './syntax.js';
import type { ScriptEvent } from './types.js';
import { capitalName, type Place } from './walk.js';

export interface ScriptFaults {
  warnings: string[];
  /** A pre-request script does not compile in any runner, so its hook never runs. */
  breaksHook: boolean;
}

/** A call of pm.sendRequest, and its URL if that is a plain string. */
const SEND_REQUEST = /\bpm\s*\.\s*sendRequest\s*\((?:\s*(?:\{\s*url\s*:\s*)?['"]([^'"\n]*)['"]\s*[,)}])?/g;

/** pm.sendRequest under another name, as in `promisify(pm.sendRequest)` or `const { sendRequest } = pm`. */
const SEND_REQUEST_ALIAS = /\bpm\s*\.\s*sendRequest\b(?!\s*\()|\bsendRequest\b[^{}=]{0,200}\}\s*=\s*pm\b/g;
/** The signer shares a scope with the collection's scripts, and uses these. */
const BUILT_INS = ['Array', 'Date', 'Error', 'Function', 'JSON', 'Math', 'Number', 'Object', 'Set', 'String', 'Symbol'];

const CALLS_UNSIGNED =
  'that calls pm.sendRequest, which is not signed. If it calls the API, pass its request through pxSigner.sign(pm, request).';

/** Call it before px-hmac adds its lines, so that line numbers match the user's script. */
export function findScriptFaults(place: Place): ScriptFaults {
  const faults: ScriptFaults = { warnings: [], breaksHook: false };
  for (const event of eventsOf(place.item)) {
    if (event.disabled || !/^(prerequest|test)$/.test(event.listen ?? '')) continue;
    const script = `${capitalName(place)} has a ${event.listen === 'test' ? 'post-response' : 'pre-request'} script`;
    const consequence = consequenceOfSyntaxError(place, event);
    const fault = consequence && findSyntaxFault(sourceOf(event), event.listen === 'test');
    if (fault) {
      faults.warnings.push(`${script} ${describe(fault)}, ${consequence}.`);
      faults.breaksHook ||= event.listen === 'prerequest' && !fault.onlyInNewman;
    }
    faults.warnings.push(...otherFaults(place, sourceOf(event)).map((text) => `${script} ${text}`));
  }
  return faults;
}

function otherFaults({ above }: Place, source: string): string[] {
  const hidden = above.length === 0 ? BUILT_INS.filter((name) => declares(source, name)) : [];
  return [
    ...hidden.map((name) => `that declares "${name}", which hides the built-in that px-hmac needs. Rename it.`),
    ...(mayCallApiUnsigned(source) ? [CALLS_UNSIGNED] : []),
  ];
}

function describe({ line, onlyInNewman }: SyntaxFault): string {
  return onlyInNewman
    ? `that ${onlyInNewman} on line ${line}, which Newman rejects as a syntax error. In Newman`
    : `with a syntax error on line ${line}. Until you fix it`;
}

/** Undefined for a script that px-hmac adds no code to. */
function consequenceOfSyntaxError({ above, isRequest }: Place, { listen }: ScriptEvent): string | undefined {
  const isCollection = above.length === 0;
  if (listen === 'test') return isCollection ? "px-hmac's post-response check does not run" : undefined;
  if (isCollection) return 'every request goes out unsigned';
  return isRequest ? 'this request goes out unsigned' : "that script does not run, and the folder's auth is not signed";
}

function mayCallApiUnsigned(source: string): boolean {
  if (!source.includes('sendRequest')) return false;
  const code = withoutComments(source);
  const calls = [...code.matchAll(SEND_REQUEST)].filter(
    ([, url]) => url === undefined || url.includes('{{') || isApiCall(url),
  );
  const aliases = code.match(SEND_REQUEST_ALIAS) ?? [];
  return calls.length + aliases.length > (code.match(/\b(pxSigner\.sign|signOwnRequest)\(/g)?.length ?? 0);
}
