// What the file alone shows about how a request will be sent.

import { isApiCall } from '../sign.js';
import { isOff } from '../tools/off.js';
import type { Param } from '../tools/postman/host.js';
import { dropsBody, whyAuthIsUnsignable, whyBodyIsUnsignable } from '../tools/postman/unsignable.js';
import { hookAuth } from './auth.js';
import type { Request } from './types.js';
import { behaviorOf, inheritedAuth, type Place } from './walk.js';

export interface Forecast {
  /** "maybe" if a variable in the URL could supply /api/v1. */
  isApiRequest: 'yes' | 'maybe' | 'no';
  /** Why the signer will stop it, if it is an API request. */
  refusal?: string | undefined;
  /** How the signer will change it, if it is an API request. Each completes a sentence that starts with its name. */
  changes: string[];
}

const USES_VAULT =
  'a {{vault:…}} variable is in the URL, the body or the auth, and scripts cannot read one. Copy it into a variable first.';

const enabled = (list: unknown): Param[] =>
  Array.isArray(list) ? list.map(Object).filter((each) => !each.disabled) : [];

export function forecast(place: Place): Forecast {
  const { request: given } = place.item;
  const request: Request = typeof given === 'object' ? given : { url: given };
  const body = Object(request.body);
  const content = body.disabled ? undefined : body[body.mode];
  const hasBody = Array.isArray(content)
    ? enabled(content).length > 0
    : Boolean(body.mode === 'file' ? content?.src || content?.content : content);
  const isDropped = dropsBody(String(request.method ?? 'GET'));
  const sentContent = hasBody && !isDropped ? content : undefined;

  const auth = hookAuth(request.auth) ?? hookAuth(inheritedAuth(place));
  const urlAuth = auth?.in || auth?.addTokenTo ? auth : undefined;
  const signedText = JSON.stringify([
    urlText(request.url),
    Array.isArray(sentContent) ? enabled(sentContent) : sentContent,
    urlAuth,
  ]);
  const refusal =
    (auth && whyAuthIsUnsignable(auth.type, auth.addTokenTo)) ||
    (sentContent && whyBodyIsUnsignable(body.mode, enabled(sentContent))) ||
    (usesVault(place, signedText) ? USES_VAULT : undefined);

  const changes = [
    hasBody &&
      isDropped &&
      behaviorOf(place, 'disableBodyPruning') === true &&
      'will be sent without a body. A script cannot tell that body pruning is off, so it drops the body of a GET or HEAD. Use "px-hmac proxy" to keep the body.',
    behaviorOf(place, 'disableUrlEncoding') === true &&
      'will be sent with a percent-encoded URL, although URL encoding is off. A script cannot read that setting.',
  ];
  return { isApiRequest: isApiRequest(request), refusal, changes: changes.filter((text) => text !== false) };
}

/** Postman sends a URL's parts, and ignores its `raw` text unless there are none. */
function urlText(url: unknown): string {
  if (typeof url === 'string') return url;
  const { raw, host, path, query, variable } = Object(url);
  if (!host && !path) return String(raw ?? '');
  const pathValues = new Map(enabled(variable).map(({ key, value }) => [`:${key}`, value]));
  const segments = [path ?? []].flat().map((segment) => pathValues.get(segment) ?? segment?.value ?? segment);
  const pairs = enabled(query).map(({ key, value }) => `${key}=${value}`);
  return `${[[host ?? []].flat().join('.'), ...segments].join('/')}?${pairs.join('&')}`;
}

function isApiRequest({ url, header }: Request): Forecast['isApiRequest'] {
  if (enabled(header).some(({ key, value }) => isOff(key, value))) return 'no';
  const text = urlText(url);
  if (isApiCall(text)) return 'yes';
  return /^[^?]*\{\{/.test(text) ? 'maybe' : 'no';
}

/** Also through the collection's own variables. */
function usesVault({ above: [collection] }: Place, text: string): boolean {
  const namesIn = (source: string): string[] =>
    Array.from(source.matchAll(/\{\{([^{}]*)\}\}/g), ([, name = '']) => name);
  const variables = enabled(collection?.variable);
  const names = new Set(namesIn(text));
  // Iterating over a Set also visits what is added on the way.
  for (const name of names) {
    if (name.startsWith('vault:')) return true;
    for (const inner of namesIn(String(variables.findLast(({ key }) => key === name)?.value))) names.add(inner);
  }
  return false;
}
