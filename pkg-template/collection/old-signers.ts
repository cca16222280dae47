// Takes a signer out of a script that may also hold the user's own code.

import { parse } from 'acorn';

/** Its first comments, the lines around its call, where people add their own, and its function. */
const OURS =
  /^\/\/ px-hmac \S+ for Postman.*\r?\n(?:\/\/.*\r?\n)*([\s\S]*?)^function pxHmac\w*\([\s\S]*?^\/\/ End of px-hmac\..*\r?\n?/gm;
const OUR_CALL = /^\/\/ px-hmac signs these[\s\S]*?^else .*\r?\n|^pxHmac\w*\(.*\);\r?\n/m;
const OUR_HOOK =
  /^(?:\/\/ px-hmac: .*\r?\n)?pxSigner\.(?:afterScript|signAfterScript)\(pm, setTimeout(?:, \{.*\})?\);[ \t]*(?:\r?\n){0,2}/gm;

/** The vendor's script is known by the variables that it declares, and by having no words but these. */
const VENDORS_NAMES = 'timestampMs|fullUrl|partialUrl|requestBody|rawHeader|signBytes|signBase64|hmacBase64';
const VENDORS_WORDS = new Set(
  `${VENDORS_NAMES.replaceAll('|', ' ')} 1 add api Base64 body btoa concat const CryptoJS Date enc get getTime headers hmac_secret
  HmacSHA256 ID key let match new now pm PX raw replaceIn Request request stringify toString upsert url v1 value var variables X`.split(
    /\s+/,
  ),
);
const DECLARATION = String.raw`\b(?:var|let|const)\s+(?:${VENDORS_NAMES})\s*=`;
const SETS_HEADER = String.raw`headers\s*\.(?:add|upsert)\(\s*\{[^{}]*X-PX-Request-ID[^{}]*\}\s*\);?`;
const VENDORS = new RegExp(
  String.raw`(?:^[ \t]*// ?1\..*\s*)?[ \t]*${DECLARATION}[\s\S]*?${SETS_HEADER}[ \t]*(?:\r?\n)?`,
  'gm',
);

export function signs(source: string): boolean {
  return /X-PX-Request-ID/i.test(source) && /HmacSHA256/.test(source);
}

/** Without any script or line that a release of px-hmac wrote. */
export function withoutOurs(source: string): string {
  const withoutScripts = source.replace(OURS, (_, aroundCall: string) =>
    aroundCall.replace(OUR_CALL, '').replace(/^\s*\n|(?<=\n)\s*$/g, ''),
  );
  return withoutScripts.replace(OUR_HOOK, '');
}

/** The vendor's script stays if it has been edited, or if other code leans on it. */
export function withoutSigners(source: string): string {
  const own = withoutOurs(source);
  const rest = own.replace(VENDORS, (found) => (signs(found) && isUnedited(found) ? '' : found));
  const leansOnIt = new RegExp(String.raw`\b(${VENDORS_NAMES}|X-PX-Request-ID)\b`, 'i').test(withoutComments(rest));
  return leansOnIt || !compiles(rest) ? own : rest;
}

function isUnedited(script: string): boolean {
  const code = withoutComments(script);
  const onlyDeclares = !code.replace(new RegExp(DECLARATION, 'g'), '').includes('=');
  return onlyDeclares && (code.match(/\w+/g) ?? []).every((word) => VENDORS_WORDS.has(word));
}

function withoutComments(source: string): string {
  return source.replace(/(^|\s)\/\/.*/g, '');
}

/** Not by the host's own parser, which the page's Content-Security-Policy forbids. */
function compiles(source: string): boolean {
  try {
    return Boolean(parse(`async () => {${source}\n}`, { ecmaVersion: 'latest' }));
  } catch {
    return false;
  }
}
