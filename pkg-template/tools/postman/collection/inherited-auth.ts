// A script cannot see inherited auth. Where that auth affects the URL, a signed copy tells the signer about it.

import { type AuthSettings, settingsOf } from '../script/auth.js';
import { whyAuthIsUnsignable } from '../script/unsignable.js';
import { inheritedAuth, type Place, placesIn, requestOf, urlOf } from './walk.js';

export const INHERIT_COMMENT =
  'px-hmac: the auth that requests inherit, which scripts cannot see. It is only used to sign.';

export function goesInQuery(auth: AuthSettings | undefined): boolean {
  return auth?.type === 'apikey' ? (auth.in ?? 'header') !== 'header' : (auth?.addTokenTo ?? 'header') !== 'header';
}

/** The lines for the top of a collection's or a folder's script, if it needs them. Without the signer, they do nothing. */
export function inheritLines(place: Place): string | undefined {
  const auth = settingsOf(place.item.auth);
  if (!auth) return undefined;
  const requests = placesIn(place.item).flatMap(({ item, isRequest }) => (isRequest ? [item] : []));
  // With an OAuth 2 token in a header, Postman drops an access_token that was typed into the URL.
  const affectsUrl = (each: AuthSettings | undefined): boolean =>
    goesInQuery(each) ||
    Boolean(each && whyAuthIsUnsignable(each.type, each.addTokenTo)) ||
    (each?.type === 'oauth2' && requests.some((item) => urlOf(item).includes('access_token')));
  if (!affectsUrl(auth) && !affectsUrl(inheritedAuth(place))) return undefined;

  const noAuth = requests.filter((item) => requestOf(item).auth?.type === 'noauth').map(({ name }) => name);
  const args = [settingsToPass(auth), ...(noAuth.length > 0 ? [noAuth] : [])];
  return `// ${INHERIT_COMMENT}\npm.pxHmac?.inherit(${args.map(onOneLine).join(', ')});`;
}

/** Credentials are included only if they go in the URL. */
function settingsToPass(auth: AuthSettings): AuthSettings {
  const pick = (...names: string[]): AuthSettings => ({
    type: auth.type,
    ...Object.fromEntries(names.map((name) => [name, auth[name]])),
  });
  if (auth.type === 'apikey') return goesInQuery(auth) ? pick('in', 'key', 'value') : pick();
  if (auth.type !== 'oauth2') return pick('addTokenTo');
  if (goesInQuery(auth)) return pick('addTokenTo', 'tokenType', 'accessToken');
  const token = String(auth.accessToken ?? '');
  return { ...pick('tokenType'), accessToken: /^(\{\{[^{}]*\}\})?$/.test(token) ? token : 'not shown' };
}

/** JSON leaves U+2028 and U+2029 unescaped, and editors treat them as line ends. */
function onOneLine(value: object): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
