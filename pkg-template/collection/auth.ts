import type { HookAuth } from '../tools/postman/hooks.js';
import type { Auth } from './types.js';

/** What a hook must know of an auth, or undefined for "inherit". Credentials are named only if they go in the URL. */
export function hookAuth(auth: Auth | null | undefined): HookAuth | undefined {
  const type = auth?.type;
  if (!type || type === 'inherit') return undefined;
  const given = auth[type] ?? {};
  const settings = Array.isArray(given) ? Object.fromEntries(given.map((each) => [each?.key, each?.value])) : given;
  const pick = (...names: string[]): HookAuth => ({
    type,
    ...Object.fromEntries(names.map((name) => [name, settings[name]])),
  });
  const place = settings.in ?? settings.addTokenTo ?? 'header';
  if (place === 'header') return { type };
  if (type === 'apikey') return pick('in', 'key', 'value');
  return type === 'oauth2' ? pick('addTokenTo', 'tokenType', 'accessToken') : pick('addTokenTo');
}
