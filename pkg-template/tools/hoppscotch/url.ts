import { standardSpelling } from '../../url/spelling.js';
import { encodeForm } from '../forms.js';
import { USE_PROXY } from '../signing.js';
import type { Hopp } from './host.js';
import { resolve } from './variables.js';

/** Moves the parameters, and auth that goes in the query, into the URL. Returns its path and query. */
export function settleHoppscotchUrl(hopp: Hopp): string {
  const { request } = hopp;
  // Of parameters with one name, Hoppscotch sends the last.
  const params: Record<string, string> = Object.create(null);
  for (const { key, value } of [...request.params.filter((param) => param.active && param.key), ...takeAuth(hopp)]) {
    params[resolve(hopp, key)] = resolve(hopp, value);
  }
  const fields = Object.entries(params)
    .filter(([key]) => key)
    .map(([key, value]) => ({ key, value }));

  const [origin, path, typedQuery] = standardSpelling(resolve(hopp, request.url));
  const query = [typedQuery.slice(1), encodeForm(fields, encodeAsAxios)].filter(Boolean).join('&');
  const target = query ? `${path}?${query}` : path;
  request.setParams([]);
  request.setUrl(origin + target);
  return target;
}

function takeAuth({ request }: Hopp): { key: string | undefined; value: string | undefined }[] {
  const { authActive, authType, addTo, key, value, grantTypeInfo } = request.auth;
  if (!authActive || addTo !== 'QUERY_PARAMS') return [];
  if (authType === 'aws-signature' || authType === 'jwt') {
    throw new Error(`${authType} auth changes the URL after this script. ${USE_PROXY}`);
  }
  if (authType !== 'api-key' && authType !== 'oauth-2') return [];
  request.setAuth({ authType: 'none', authActive: false });
  return [authType === 'api-key' ? { key, value } : { key: 'access_token', value: grantTypeInfo?.token }];
}

/** But for the apostrophe, which cannot stand in a URL's own query. */
function encodeAsAxios(text: string): string {
  return encodeURIComponent(text)
    .replace(/%3A|%24|%2C/g, decodeURIComponent)
    .replace(/%20/g, '+')
    .replace(/'/g, '%27');
}
