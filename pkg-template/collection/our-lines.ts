// The lines that px-hmac writes into a script, and how those of every release are found again.

import { hookAuth } from './auth.js';
import type { Auth } from './types.js';
import { UNDO_LINE } from './undo.js';

/** Its first comments, the lines around its call, where people add their own, and its function. */
const SCRIPT =
  /^\/\/ px-hmac \S+ for Postman.*\r?\n(?:\/\/.*\r?\n)*(?:\r?\n)?([\s\S]*?)^function pxHmac\w*\([\s\S]*?^\/\/ End of px-hmac\..*\r?\n?/gm;
const CALL = String.raw`// px-hmac signs these[\s\S]*?^else .*|pxHmac\w*\(.*\);`;
const HOOK = String.raw`(?:// px-hmac: .*\r?\n)?pxSigner\.(?:afterScript|signAfterScript)\(pm, setTimeout(?:, \{.*\})?\);`;

/** A run of such lines, and the empty line after it. */
const runOf = (...lines: string[]): RegExp =>
  new RegExp(String.raw`^(?:(?:${lines.join('|')})[ \t]*(?:\r?\n|$))+(?:\r?\n)?`, 'gm');

export function withoutOurs(source: string): string {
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

export function hookLines(isLast: boolean, auth: Auth | null | undefined): string {
  const known = hookAuth(auth);
  // A script sees any other auth of its own request.
  const argument = known && (!isLast || known.type === 'noauth') ? `, ${JSON.stringify(known)}` : '';
  return isLast
    ? `// px-hmac: signs this request when your script below has ended. Keep this line first.\npxSigner.signAfterScript(pm, setTimeout${argument});`
    : `// px-hmac: lets the signer see what your script below does. Keep this line first.\npxSigner.afterScript(pm, setTimeout${argument});`;
}
