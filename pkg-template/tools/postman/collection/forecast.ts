// Predicts, from the collection file alone, what the signer will do with a request.

import { isApiCall, signsBody } from '../../../shared/api-call.js';
import { encodePath, encodeQuery, splitUrl } from '../../../shared/url/encoding.js';
import type { Header } from '../../common/headers.js';
import { type Unsigned, whyUnsigned } from '../../common/scope.js';
import { USE_PROXY } from '../../common/signing.js';
import { settingsOf } from '../script/auth.js';
import { isPruned, RANDOM_AUTH, whyAuthIsUnsignable, whyBodyIsUnsignable } from '../script/unsignable.js';
import { goesInQuery } from './inherited-auth.js';
import type { Item, Request } from './types.js';
import { collectionVariable, enabled, filledIn, usesVault } from './variables.js';
import { behaviorOf, inheritedAuth, type Place, requestOf, urlOf } from './walk.js';

export interface Forecast {
  /** Why the request will be sent as it is, given the collection's own variables. */
  unsigned: Unsigned | undefined;
  /** Whether it is signed depends on a variable that the collection does not set. */
  isUncertain: boolean;
  /** Whether other values could get the request signed, since an environment can override the collection's variables. */
  mayBeSigned: boolean;
  /** Why the signer will stop the request, or give it a wrong signature. It completes a sentence that starts with its name. */
  fault: string | undefined;
  /** The collection or folder whose auth adds a query parameter. If its script does not run, the signature is wrong. */
  queryAuthFrom: Item | undefined;
}

const USES_VAULT =
  'a {{vault:…}} variable is in the URL, the body or the auth, and scripts cannot read one. Copy it into a variable first.';

export function forecast(place: Place): Forecast {
  const { item, above } = place;
  const inheritsQueryAuth = !settingsOf(requestOf(item).auth) && goesInQuery(inheritedAuth(place));
  const withoutVariables = scopeOf(item, undefined).unsigned;
  return {
    ...scopeOf(item, above[0]),
    // An environment can set hmac_hosts too.
    mayBeSigned: !withoutVariables || withoutVariables.host !== undefined,
    fault: findFault(place),
    queryAuthFrom: inheritsQueryAuth ? above.findLast(({ auth }) => settingsOf(auth)) : undefined,
  };
}

function scopeOf(item: Item, collection: Item | undefined): Pick<Forecast, 'unsigned' | 'isUncertain'> {
  const fill = (text: unknown): string => filledIn(collection, String(text));
  const [origin, path] = splitUrl(fill(urlOf(item)));
  const hosts = fill(collectionVariable(collection, 'hmac_hosts') ?? '');
  const isHostKnown = !/\{\{|<</.test(hosts + origin);
  const isPathKnown = isApiCall(path) || !`${origin}${path}`.includes('{{');
  const unsigned = whyUnsigned({
    headers: enabled(requestOf(item).header).map(({ key, value }): Header => [fill(key), fill(value)]),
    hosts: isHostKnown ? hosts : '',
    origin: isHostKnown ? origin : undefined,
    target: isPathKnown ? path : undefined,
  });
  return { unsigned, isUncertain: !isHostKnown || !isPathKnown };
}

function findFault(place: Place): string | undefined {
  const request = requestOf(place.item);
  const method = String(request.method ?? 'GET');
  const content = contentOf(request);
  const stopReason = whyStopped(place, request, isPruned(method) ? undefined : content);
  if (stopReason) return `will not be sent, because ${stopReason}`;

  const [, path, query] = splitUrl(filledIn(place.above[0], urlOf(place.item)).replace(/\{\{[^{}]*\}\}/g, 'x'));
  const needsEncoding = encodePath(path) !== path || encodeQuery(query) !== query;
  if (needsEncoding && behaviorOf(place, 'disableUrlEncoding') === true)
    return 'will get a wrong signature, because a script cannot tell that URL encoding is off. Percent-encode its URL, or turn URL encoding on.';
  if (content && isPruned(method) && signsBody(method) && behaviorOf(place, 'disableBodyPruning') === true)
    return `will get a wrong signature, because a script cannot tell that body pruning is off. ${USE_PROXY}`;
  return undefined;
}

/** The body's text, enabled fields or file. Undefined if there is no body. */
function contentOf(request: Request): unknown {
  const body = Object(request.body);
  const content = body.disabled ? undefined : body[body.mode];
  if (Array.isArray(content)) return enabled(content).length > 0 ? enabled(content) : undefined;
  return (body.mode === 'file' ? content?.src || content?.content : content) || undefined;
}

function whyStopped(place: Place, request: Request, content: unknown): string | undefined {
  const [collection] = place.above;
  const auth = settingsOf(request.auth) ?? inheritedAuth(place);
  const authInUrl = JSON.stringify(goesInQuery(auth) ? [auth?.key, auth?.value, auth?.accessToken] : []);
  return (
    (auth && whyAuthIsUnsignable(auth.type, auth.addTokenTo)) ??
    (filledIn(collection, authInUrl).includes('{{$') ? RANDOM_AUTH : undefined) ??
    (content ? whyBodyIsUnsignable(Object(request.body).mode, enabled(content)) : undefined) ??
    (usesVault(collection, JSON.stringify([urlOf(place.item), content, authInUrl])) ? USES_VAULT : undefined)
  );
}
