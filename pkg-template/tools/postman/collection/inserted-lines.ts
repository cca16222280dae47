// The lines that px-hmac writes into a script, and the patterns that find them again, whichever release wrote them.

import { hookAuth } from './auth.js';
import { declares } from './syntax.js';
import type { Auth } from './types.js';
import { UNDO_LINE } from './undo.js';

/** An inserted script: its header comments, the lines around its call (captured, as users add code there), and its function. */
const SCRIPT =
  /^\/\/ px-hmac \S+ for Postman.*\r?\n(?:\/\/.*\r?\n)*(?:\r?\n)?([\s\S]*?)^function pxHmac(?:Check|Last)?\([\s\S]*?^\/\/ End of px-hmac\..*\r?\n?/gm;
const CALL = String.raw`// px-hmac signs these[\s\S]*?^else .*|pxHmac(?:Check|Last)?\(.*\);`;
const HOOK = String.raw`(?:// px-hmac: .*\r?\n[ \t]*)?pxSigner\.(?:afterScript|signAfterScript)\(pm, set(?:Timeout|Immediate)(?:, \{[^\r\n]*\})?\);`;

/** Matches consecutive lines that fit the given patterns, even if indented, and the empty line after them. */
const runOf = (...lines: string[]): RegExp =>
  new RegExp(String.raw`^(?:[ \t]*(?:${lines.join('|')})[ \t]*(?:\r?\n|$))+(?:\r?\n)?`, 'gm');

export function withoutPxHmacCode(source: string): string {
  const withoutScripts = source.replace(SCRIPT, (whole: string, aroundCall: string, at: number) => {
    const usersCode = aroundCall.replace(runOf(CALL, HOOK, UNDO_LINE), '').replace(/\n\n$|\r\n\r\n$|\r?\n$/, '');
    const hasCodeBelow = at + whole.length < source.length;
    return hasCodeBelow && /[^\n]$/.test(usersCode) ? `${usersCode}\n` : usersCode;
  });
  return withoutScripts.replace(runOf(HOOK, UNDO_LINE), '');
}

/** Splits a built script into its header comments and call, and the long function that follows them. */
export function splitAtCall(script: string): [top: string, bottom: string] {
  const at = script.search(/^function pxHmac/m);
  return [script.slice(0, at).trimEnd(), script.slice(at).trimEnd()];
}

/** The hook call for the top of `source`. */
export function hookLines(source: string, isLast: boolean, auth: Auth | null | undefined): string {
  const known = hookAuth(auth);
  // Any timer will do, as long as the user's own declaration does not shadow it.
  const args = ['pm', declares(source, 'setTimeout') ? 'setImmediate' : 'setTimeout'];
  // A request's script can read that request's auth, except that the v3 runner hides "noauth".
  if (known && (!isLast || known.type === 'noauth')) args.push(onOneLine(known));
  return isLast
    ? `// px-hmac: signs this request when your script below has ended. Keep this line first.\npxSigner.signAfterScript(${args.join(', ')});`
    : `// px-hmac: lets the signer see what your script below does. Keep this line first.\npxSigner.afterScript(${args.join(', ')});`;
}

/** JSON leaves U+2028 and U+2029 unescaped, and editors treat them as line ends. */
function onOneLine(value: object): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
