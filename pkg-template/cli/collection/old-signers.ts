// Finds a signer in a script that may also hold the user's own code.

import { Script } from 'node:vm';

const OURS = /^\/\/ px-hmac \S+ for Postman[\s\S]*?^\/\/ End of px-hmac\.[^\n]*\n?/gm;

/** The vendor's script is known by the variables that it declares. */
const VENDORS_NAMES = 'timestampMs|fullUrl|partialUrl|requestBody|rawHeader|signBytes|signBase64|hmacBase64';
const NUMBERED_COMMENT = String.raw`(?:^[ \t]*// ?\d\..*\r?\n\s*)?`;
const DECLARATION = String.raw`(?:var|let|const)\s+(?:${VENDORS_NAMES})\s*=(?:[^;'"\r\n]|'[^'\n]*'|"[^"\n]*")*(?:;|(?<=[)\]'"])$)`;
const SETS_HEADER = String.raw`pm\.request\.headers\.(?:add|upsert)\(\s*\{[^{}]*X-PX-Request-ID[^{}]*\}\s*\);?`;
const VENDORS_STATEMENT = new RegExp(
  String.raw`${NUMBERED_COMMENT}[ \t]*(?:${DECLARATION}|${SETS_HEADER})[ \t]*(?:\r?\n)*`,
  'gim',
);

export function signs(source: string): boolean {
  return /X-PX-Request-ID/i.test(source) && /HmacSHA256/.test(source);
}

/** The vendor's script stays if other code leans on it, or if it has been rewritten. */
export function withoutSigners(source: string): string {
  const own = source.replace(OURS, '');
  if (!signs(own)) return own;
  const rest = own.replace(VENDORS_STATEMENT, '');
  const code = rest.replace(/^\s*\/\/.*/gm, '');
  return new RegExp(String.raw`\b(${VENDORS_NAMES}|HmacSHA256)\b`).test(code) || !compiles(rest) ? own : rest;
}

/** Parses, and runs nothing. */
function compiles(source: string): boolean {
  try {
    return Boolean(new Script(`async () => {${source}\n}`));
  } catch {
    return false;
  }
}
