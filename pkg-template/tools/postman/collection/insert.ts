// Writes px-hmac's code into a script. own-code.ts finds that code again.

import { hookAuth } from './auth.js';
import { declares, parseScript } from './syntax.js';
import type { Auth } from './types.js';

export const SIGNING_HOOK_COMMENT =
  'px-hmac: signs this request when your script below has ended. Keep this line first.';
export const WATCHING_HOOK_COMMENT = 'px-hmac: lets the signer see what your script below does. Keep this line first.';

/** Where px-hmac's first lines go. A directive such as "use strict" counts only above every other statement. */
export function afterDirectives(source: string): number {
  const statements = parseScript(source)?.program.body ?? [];
  const end = statements.findLast((each) => each.type === 'ExpressionStatement' && each.directive)?.end;
  if (end === undefined) return 0;
  const [restOfLine = ''] = /^[ \t]*(?:\/\/.*)?\r?\n/.exec(source.slice(end)) ?? [];
  return end + restOfLine.length;
}

/** Inserts `top` at the given position, and `bottom` at the end. */
export function surround(source: string, position: number, top: string, bottom?: string): string {
  // After a syntax error, `bottom` could become part of the user's unfinished statement or string, so it goes first.
  if (bottom && !parseScript(source)) return `${top}\n\n${bottom}\n${source}`;
  return `${source.slice(0, position)}${top}\n\n${source.slice(position)}${bottom ? `\n\n${bottom}` : ''}`;
}

/** Splits a built script into its header comments and call, and the long function that follows them. */
export function splitAtCall(script: string): [top: string, bottom: string] {
  const at = script.search(/^function pxHmac/m);
  return [script.slice(0, at).trimEnd(), script.slice(at).trimEnd()];
}

/** Finds the template literal that holds a built script's code, so that `setSource` can keep it in one piece. */
export const codeIn = (script = ''): string | undefined => /^const code = `$.*^`;$/ms.exec(script)?.[0];

/** The hook call for the top of `source`. */
export function hookLines(source: string, isLast: boolean, auth: Auth | null | undefined): string {
  const known = hookAuth(auth);
  // Any timer will do, as long as the user's own declaration does not shadow it.
  const args = ['pm', declares(source, 'setTimeout') ? 'setImmediate' : 'setTimeout'];
  // A request's script can read that request's auth, except that the v3 runner hides "noauth".
  if (known && (!isLast || known.type === 'noauth')) args.push(onOneLine(known));
  return isLast
    ? `// ${SIGNING_HOOK_COMMENT}\npxSigner.signAfterScript(${args.join(', ')});`
    : `// ${WATCHING_HOOK_COMMENT}\npxSigner.afterScript(${args.join(', ')});`;
}

/** JSON leaves U+2028 and U+2029 unescaped, and editors treat them as line ends. */
function onOneLine(value: object): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
