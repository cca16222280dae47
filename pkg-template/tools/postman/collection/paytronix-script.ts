// Takes Paytronix's signing script out of a script that may also hold the user's own code, and puts it back.

import { checksum } from '../../../shared/checksum.js';
import { compiles } from './syntax.js';
import { pack, type Undo, unpack } from './undo.js';

/** Paytronix's script is recognised by the variables that it declares, and by using only the words below. */
const PAYTRONIX_VARIABLES = 'timestampMs|fullUrl|partialUrl|requestBody|rawHeader|signBytes|signBase64|hmacBase64';
const PAYTRONIX_WORDS = new Set(
  `${PAYTRONIX_VARIABLES.replaceAll('|', ' ')} 1 add api Base64 body btoa concat const CryptoJS Date enc get getTime headers hmac_secret
  HmacSHA256 ID key let match new now pm PX raw replaceIn Request request stringify toString upsert url v1 value var variables X`.split(
    /\s+/,
  ),
);
const DECLARATION = String.raw`\b(?:var|let|const)\s+(?:${PAYTRONIX_VARIABLES})\s*=`;
const SETS_HEADER = String.raw`headers\s*\.(?:add|upsert)\(\s*\{[^{}]*X-PX-Request-ID[^{}]*\}\s*\);?`;
const PAYTRONIX_SCRIPT = new RegExp(
  String.raw`(?:^[ \t]*// ?1\..*\r?\n\s*|(?<![ \t])[ \t]*)${DECLARATION}[\s\S]*?${SETS_HEADER}[ \t]*(?:\r?\n)?`,
  'gm',
);

export function signs(source: string): boolean {
  return /X-PX-Request-ID/i.test(source) && /HmacSHA256/.test(source);
}

/** Undefined if `source` has no Paytronix script, or if that script must stay because it was edited or other code uses it. */
export function withoutPaytronixScript(
  source: string,
): { rest: string; vendor: NonNullable<Undo['vendor']> } | undefined {
  if (!signs(source)) return undefined;
  const scripts: [number, string][] = [];
  let removed = 0;
  const rest = source.replace(PAYTRONIX_SCRIPT, (found, at: number) => {
    if (!signs(found) || !isUnedited(found)) return found;
    scripts.push([at - removed, pack(found)]);
    removed += found.length;
    return '';
  });
  const isUsedElsewhere = new RegExp(String.raw`\b(${PAYTRONIX_VARIABLES}|X-PX-Request-ID)\b`, 'i').test(
    withoutLineComments(rest),
  );
  if (scripts.length === 0 || isUsedElsewhere || !compiles(rest)) return undefined;
  return { rest, vendor: { scripts, rest: checksum(rest) } };
}

/** Puts Paytronix's script back in its old place, or at the end if the remaining code has been edited. */
export function withPaytronixScript(rest: string, vendor: NonNullable<Undo['vendor']>): string {
  const scripts = vendor.scripts.map(([at, packed]) => [at, unpack<string>(packed)] as const);
  if (checksum(rest) !== vendor.rest) return [rest, ...scripts.map(([, script]) => script)].join('\n');
  return scripts.reduceRight((source, [at, script]) => source.slice(0, at) + script + source.slice(at), rest);
}

function isUnedited(script: string): boolean {
  const code = withoutLineComments(script);
  const onlyDeclares = !code.replace(new RegExp(DECLARATION, 'g'), '').includes('=');
  return onlyDeclares && (code.match(/\w+/g) ?? []).every((word) => PAYTRONIX_WORDS.has(word));
}

function withoutLineComments(source: string): string {
  return source.replace(/(^|\s)\/\/.*/g, '');
}
