// The lines that px-hmac writes into a script, and how those of every release are found again.

import { hookAuth } from './auth.js';
import { declares } from './syntax.js';
import type { Auth } from './types.js';
import { UNDO_LINE } from './undo.js';

/** Its first comments, the lines around its call, where people add their own, and its function. */
const SCRIPT =
  /^\/\/ px-hmac \S+ for Postman.*\r?\n(?:\/\/.*\r?\n)*(?:\r?\n)?([\s\S]*?)^function pxHmac\w*\([\s\S]*?^\/\/ End of px-hmac\..*\r?\n?/gm;
const CALL = String.raw`// px-hmac signs these[\s\S]*?^else .*|pxHmac\w*\(.*\);`;
const HOOK = String.raw`(?:// px-hmac: .*\r?\n)?pxSigner\.(?:afterScript|signAfterScript)\(pm, set(?:Timeout|Immediate)(?:, \{[^\r\n]*\})?\);`;

/** A run of such lines, and the empty line after it. */
const runOf = (...lines: string[]): RegExp =>
  new RegExp(String.raw`^(?:(?:${lines.join('|')})[ \t]*(?:\r?\n|$))+(?:\r?\n)?`, 'gm');

export function withoutPxHmacCode(source: string): string {
  const withoutScripts = source.replace(SCRIPT, (_, aroundCall: string) =>
    aroundCall.replace(runOf(CALL, HOOK, UNDO_LINE), '').replace(/\n\n$|\r\n\r\n$|\r?\n$/, ''),
  );
  return withoutScripts.replace(runOf(HOOK, UNDO_LINE), '');
}

/** A built script's comments and call, and then its long function. */
export function splitAtCall(script: string): [top: string, bottom: string] {
  const at = script.search(/^function pxHmac/m);
  return [script.slice(0, at).trimEnd(), script.slice(at).trimEnd()];
}

/** The hook call for the top of `source`. */
export function hookLines(source: string, isLast: boolean, auth: Auth | null | undefined): string {
  const known = hookAuth(auth);
  // Any timer will do, as long as the user's own declaration does not shadow it.
  const args = ['pm', declares(source, 'setTimeout') ? 'setImmediate' : 'setTimeout'];
  // A script can see any other auth of its own request.
  if (known && (!isLast || known.type === 'noauth')) args.push(onOneLine(known));
  return isLast
    ? `// px-hmac: signs this request when your script below has ended. Keep this line first.\npxSigner.signAfterScript(${args.join(', ')});`
    : `// px-hmac: lets the signer see what your script below does. Keep this line first.\npxSigner.afterScript(${args.join(', ')});`;
}

/** JSON leaves U+2028 and U+2029 unescaped, and editors treat them as line ends. */
function onOneLine(value: object): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
