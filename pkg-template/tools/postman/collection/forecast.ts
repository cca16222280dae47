// Predicts, from the collection file alone, what the signer will do with a request.

import { isApiCall } from '../../../shared/api-call.js';
import { splitUrl } from '../../../shared/url/encoding.js';
import { allowsHost } from '../../common/hosts.js';
import { isOff } from '../../common/off.js';
import { isSignature } from '../../common/signing.js';
import { dropsBody } from '../script/pruning.js';
import type { AuthSettings } from '../script/sandbox.js';
import { whyAuthIsUnsignable, whyBodyIsUnsignable } from '../script/unsignable.js';
import { hookAuth } from './auth.js';
import { REPLACES_HEADER } from './script-faults.js';
import type { Item, Request } from './types.js';
import { collectionVariable, enabled, filledIn, usesVault } from './variables.js';
import { behaviorOf, inheritedAuth, type Place } from './walk.js';

export interface Forecast {
  /** Given the collection's own variables. "maybe" if that depends on a variable that the collection does not set. */
  isApiRequest: 'yes' | 'maybe' | 'no';
  /** Whether other values could get the request signed, since an environment can override the collection's variables. */
  mayBeSigned: boolean;
  /** Why the signer will stop the request, if it is an API request. */
  refusal?: string | undefined;
  /** The collection or folder whose auth adds a query parameter. If its hook does not run, the signature is wrong. */
  queryAuthFrom?: Item | undefined;
  /** How the signer will change an API request. Each entry completes a sentence that starts with the request's name. */
  changes: string[];
}

const USES_VAULT =
  'a {{vault:…}} variable is in the URL, the body or the auth, and scripts cannot read one. Copy it into a variable first.';

const LOSES_BODY =
  'will be sent without a body. A script cannot tell that body pruning is off, so it drops the body of a GET or HEAD. Use "px-hmac proxy" to keep the body.';
const IS_ENCODED_ANYWAY =
  'will be sent with a percent-encoded URL, although URL encoding is off. A script cannot read that setting.';

export function forecast(place: Place): Forecast {
  const { request: given } = place.item;
  const request: Request = typeof given === 'object' ? given : { url: given };
  const content = contentOf(request);
  const isDropped = dropsBody(String(request.method ?? 'GET'));
  const changes = [
    ...(content && isDropped && behaviorOf(place, 'disableBodyPruning') === true ? [LOSES_BODY] : []),
    ...(behaviorOf(place, 'disableUrlEncoding') === true ? [IS_ENCODED_ANYWAY] : []),
    ...(enabled(request.header).some(({ key }) => isSignature(key)) ? [REPLACES_HEADER] : []),
  ];
  return {
    isApiRequest: isApiRequest(request, place.above[0]),
    mayBeSigned: isApiRequest(request, undefined) !== 'no',
    refusal: whyRefused(place, request, isDropped ? undefined : content),
    queryAuthFrom: queryAuthFrom(place, request),
    changes,
  };
}

const goesInUrl = (auth: AuthSettings | undefined): boolean => Boolean(auth?.in || auth?.addTokenTo);

function queryAuthFrom(place: Place, request: Request): Item | undefined {
  const inherited = inheritedAuth(place);
  if (hookAuth(request.auth) || !goesInUrl(hookAuth(inherited))) return undefined;
  return place.above.findLast(({ auth }) => auth === inherited);
}

/** The body's text, enabled fields or file. Undefined if there is no body. */
function contentOf(request: Request): unknown {
  const body = Object(request.body);
  const content = body.disabled ? undefined : body[body.mode];
  if (Array.isArray(content)) return enabled(content).length > 0 ? enabled(content) : undefined;
  return (body.mode === 'file' ? content?.src || content?.content : content) || undefined;
}

function whyRefused(place: Place, request: Request, content: unknown): string | undefined {
  const auth = hookAuth(request.auth) ?? hookAuth(inheritedAuth(place));
  const authInUrl = goesInUrl(auth) ? auth : undefined;
  return (
    (auth && whyAuthIsUnsignable(auth.type, auth.addTokenTo)) ??
    (content ? whyBodyIsUnsignable(Object(request.body).mode, enabled(content)) : undefined) ??
    (usesVault(place.above[0], JSON.stringify([urlText(request.url), content, authInUrl])) ? USES_VAULT : undefined)
  );
}

/** Postman sends a URL's parts, and ignores its `raw` text unless it has no host and no path. */
function urlText(url: unknown): string {
  if (typeof url === 'string') return url;
  const { raw, host, path, query, variable } = Object(url);
  if (!host && !path) return String(raw ?? '');
  const pathValues = new Map(enabled(variable).map(({ key, value }) => [`:${key}`, value]));
  const segments = [path ?? []].flat().map((segment) => pathValues.get(segment) ?? segment?.value ?? segment);
  const pairs = enabled(query).map(({ key, value }) => `${key}=${value}`);
  return `${[[host ?? []].flat().join('.'), ...segments].join('/')}?${pairs.join('&')}`;
}

function isApiRequest({ url, header }: Request, collection: Item | undefined): Forecast['isApiRequest'] {
  const fill = (text: unknown): string => filledIn(collection, String(text));
  if (enabled(header).some(({ key, value }) => isOff(fill(key), fill(value)))) return 'no';
  const [origin, path] = splitUrl(fill(urlText(url)));
  const hosts = fill(collectionVariable(collection, 'hmac_hosts') ?? '').trim();
  const isHostUnknown = hosts !== '' && `${hosts}${origin}`.includes('{{');
  if (!isHostUnknown && !allowsHost(hosts, origin)) return 'no';
  if (isApiCall(path)) return isHostUnknown ? 'maybe' : 'yes';
  return `${origin}${path}`.includes('{{') ? 'maybe' : 'no';
}
