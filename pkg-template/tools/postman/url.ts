import { encodePath, encodeQuery, encodeStrictly, splitUrl } from '../../url/encoding.js';
import { USE_PROXY } from '../signing.js';
import type { Postman } from './host.js';
import { isSteady, resolve, textOf } from './variables.js';

/** Rewrites the URL as Postman will send it, and returns its path and query. */
export function settlePostmanUrl(pm: Postman): string {
  const { url } = pm.request;
  const typed = url.toString();
  url.update(resolve(pm, typed));
  applyAuth(pm);
  // Encoded here, the URL is the same whether or not Postman's own encoding is turned on.
  const [origin, path, query] = splitUrl(url.toString());
  const target = (encodePath(path) || '/') + encodeQuery(query);
  if (resolve(pm, target) !== target)
    throw new Error('once it is encoded, the URL names another variable. Rename that one.');
  if (!(isSteady(pm, typed) && keepVariables(pm, typed, origin + target))) url.update(origin + target);
  return target;
}

/** Writes the URL with its variables still in it. Returns whether it then comes to the URL that is signed. */
function keepVariables(pm: Postman, typed: string, signed: string): boolean {
  const encoded = typed.replace(
    /(\{\{[^{}]*\}\})|(?:[^!-~]|["<>])+/g,
    (text, variable) => variable ?? encodeStrictly(text),
  );
  // What is left over is the auth.
  pm.request.url.update(encoded + signed.slice(resolve(pm, encoded).length));
  return resolve(pm, pm.request.url.toString()) === signed;
}

/** Postman applies auth after this script. Auth that goes in the query is applied here instead. */
function applyAuth(pm: Postman): void {
  const { auth, url, headers } = pm.request;
  const setting = (name: string): string => resolve(pm, auth?.parameters()?.get(name));
  const moveToQuery = (key: string, value: string): void => {
    url.query.remove((param) => param.key === key);
    url.query.add({ key, value });
    pm.request.authorizeUsing('noauth');
  };

  const hasToken = pm.variables.replaceIn(textOf(auth?.parameters()?.get('accessToken') ?? '')) !== '';

  if (auth?.type === 'apikey' && setting('in') === 'query') {
    const [key, value] = [setting('key'), setting('value')];
    if (key || value) moveToQuery(key, value);
  } else if (auth?.type === 'oauth2' && hasToken && !/^mac$/i.test(setting('tokenType'))) {
    // Wherever the token goes, Postman drops one that was typed into the query.
    url.query.remove((param) => param.key === 'access_token');
    if (setting('addTokenTo') !== 'queryParams') return;
    headers.remove((header) => /^authorization$/i.test(String(header.key)));
    moveToQuery('access_token', setting('accessToken'));
  } else if (
    auth?.type === 'oauth1' ||
    auth?.type === 'awsv4' ||
    (auth?.type === 'jwt' && setting('addTokenTo') === 'queryParam')
  ) {
    throw new Error(`${auth.type} auth changes the request after this script. ${USE_PROXY}`);
  }
}
