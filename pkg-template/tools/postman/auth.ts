// Postman applies auth after all scripts. Auth that goes in the query must be signed, so it is worked out here.

import { encodeQuery } from '../../url/encoding.js';
import { throughJson } from './as-sent.js';
import type { AuthSettings, Draft, Param, PostmanRequest, PostmanUrl } from './host.js';
import { whyAuthIsUnsignable } from './unsignable.js';
import { isDeterministic, resolve, textOf } from './variables.js';

const KEY_AS_IT_WAS =
  'px-hmac: the query has the inherited auth as it was when px-hmac postman ran. If you have edited that auth since, run it again.';

function ownAuth({ auth }: PostmanRequest): AuthSettings | undefined {
  if (!auth?.type || auth.type === 'inherit') return undefined;
  return { ...auth.parameters()?.toObject(), type: auth.type };
}

/**
 * Changes the query of `url` as the request's auth would. Returns true if Postman can be left to make that change itself.
 * That is safer: if the key is edited or the token is refreshed, the server refuses the request instead of accepting the
 * old one.
 */
export function applyAuth(draft: Draft, url: PostmanUrl): boolean {
  const { request, isV3 } = draft;
  const own = ownAuth(request);
  const auth = own ?? draft.inheritedAuth;
  const added = auth && changeQuery(draft, url, auth);
  if (!added) return !isV3;

  // A script cannot tell whether Postman's URL encoding is on. The v3 runner never puts auth in the query.
  const text = `${added.key}${added.value}`;
  const needsEncoding =
    auth.type === 'apikey' && (encodeQuery(text) !== text || /[&#]/.test(text) || /=/.test(`${added.key}`));
  if (!isV3 && !needsEncoding && isDeterministic(textOf(auth), draft)) {
    // An auth with no type is inherited. It replaces the "noauth" that another user may have left, below.
    if (!own) request.auth = throughJson(request, { auth: {} }).auth;
    return true;
  }
  if (isV3 && !own) console.warn(KEY_AS_IT_WAS);
  if (auth.type === 'oauth2') request.headers.remove(({ key }) => /^authorization$/i.test(String(key)));
  request.authorizeUsing('noauth');
  return false;
}

/** Returns the parameter that it has added, if any. */
function changeQuery(draft: Draft, { query }: PostmanUrl, auth: AuthSettings): Param | undefined {
  // Postman leaves out a value that is not a string, such as a number.
  const setting = (name: string): unknown => (typeof auth[name] === 'string' ? resolve(draft, auth[name]) : auth[name]);
  const replace = (key: unknown, value: unknown): Param => {
    query.remove((param) => param.key === key);
    query.add({ key, value });
    return { key, value };
  };

  const reason = whyAuthIsUnsignable(auth.type, setting('addTokenTo'));
  if (reason) throw new Error(reason);
  if (auth.type === 'apikey' && setting('in') === 'query') {
    const [key, value] = [setting('key'), setting('value')];
    return key || value ? replace(key, value) : undefined;
  }
  const hasToken = auth.type === 'oauth2' && draft.variables.replaceIn(textOf(auth.accessToken ?? '')) !== '';
  if (!hasToken || /^mac$/i.test(`${setting('tokenType')}`)) return undefined;
  if (setting('addTokenTo') === 'queryParams') return replace('access_token', setting('accessToken'));
  // When the token goes in a header, Postman still drops one that was typed into the query.
  query.remove(({ key }) => key === 'access_token');
  return undefined;
}
