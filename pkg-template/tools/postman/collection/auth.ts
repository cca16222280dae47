import type { AuthSettings } from '../script/sandbox.js';
import type { Auth } from './types.js';

/** The auth settings that the px-hmac hook needs, or undefined for "inherit". Credentials are included only if they go in the URL. */
export function hookAuth(auth: Auth | null | undefined): AuthSettings | undefined {
  const type = auth?.type;
  if (!type || type === 'inherit') return undefined;
  const given = auth[type] ?? {};
  const settings = Array.isArray(given) ? Object.fromEntries(given.map((each) => [each?.key, each?.value])) : given;
  const pick = (...names: string[]): AuthSettings => ({
    type,
    ...Object.fromEntries(names.map((name) => [name, settings[name]])),
  });
  const isInHeader = (settings.in ?? settings.addTokenTo ?? 'header') === 'header';
  if (type === 'oauth2' && isInHeader) {
    // If there is a token, Postman drops an access_token that was typed into the URL.
    const token = String(settings.accessToken ?? '');
    return { ...pick('tokenType'), accessToken: /^(\{\{[^{}]*\}\})?$/.test(token) ? token : 'not shown' };
  }
  if (isInHeader) return { type };
  if (type === 'apikey') return pick('in', 'key', 'value');
  return type === 'oauth2' ? pick('addTokenTo', 'tokenType', 'accessToken') : pick('addTokenTo');
}
