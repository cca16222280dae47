import { encodePath, encodeQuery, encodeStrictly, splitUrl, withoutDotSegments } from '../../url/encoding.js';
import { USE_PROXY } from '../signing.js';
import { isInNode } from './as-sent.js';
import type { Draft, PostmanAuth } from './host.js';
import { resolve, steadied, textOf } from './variables.js';

/** Rewrites the URL as Postman will send it, and returns its path and query. */
export function settlePostmanUrl(draft: Draft): string {
  const { url, auth } = draft.request;
  const typed = steadied(draft, url.toString());
  url.update(resolve(draft, typed));
  if (auth) applyAuth(draft, auth);
  // Encoded here, the URL is the same whether or not Postman's own encoding is turned on.
  const [origin, path, query] = splitUrl(url.toString());
  const inBrowser = withoutDotSegments(path).replace(/[|^]/g, encodeStrictly);
  const sentPath = inBrowser === path || isInNode() ? path : inBrowser;
  const target = (encodePath(sentPath) || '/') + encodeQuery(query);
  if (resolve(draft, target) !== target) throw new Error('once encoded, the URL names another variable. Rename it.');
  if (!keepVariables(draft, typed, origin + target)) url.update(origin + target);
  return target;
}

/** Writes the URL with its variables still in it. Returns whether it then comes to the URL that is signed. */
function keepVariables({ request: { url }, variables }: Draft, typed: string, signed: string): boolean {
  const encoded = typed.replace(/(\{\{[^{}]*\}\})|(?:[^!-~]|["<>])+/g, (text, name) => name ?? encodeStrictly(text));
  // Postman encodes a variable in the path that has no value, unless a later script gives it one.
  const sent = (text: string): string =>
    variables.replaceIn(text).replace(/^[^?]*/, (path) => path.replace(/\{\{[\w.-]+\}\}/g, encodePath));
  // What is left over is the auth.
  url.update(encoded + signed.slice(sent(encoded).length));
  return sent(url.toString()) === signed;
}

/** Postman applies auth after this script. Auth that goes in the query is applied here instead. */
function applyAuth(draft: Draft, auth: PostmanAuth): void {
  const { url, headers } = draft.request;
  const setting = (name: string): string => resolve(draft, auth.parameters()?.get(name));
  const moveToQuery = (key: string, value: string): void => {
    url.query.remove((param) => param.key === key);
    url.query.add({ key, value });
    draft.request.authorizeUsing('noauth');
  };
  const hasToken = draft.variables.replaceIn(textOf(auth.parameters()?.get('accessToken') ?? '')) !== '';

  if (auth.type === 'apikey' && setting('in') === 'query') {
    const [key, value] = [setting('key'), setting('value')];
    if (key || value) moveToQuery(key, value);
  } else if (auth.type === 'oauth2' && hasToken && !/^mac$/i.test(setting('tokenType'))) {
    // Wherever the token goes, Postman drops one that was typed into the query.
    url.query.remove((param) => param.key === 'access_token');
    if (setting('addTokenTo') !== 'queryParams') return;
    headers.remove((header) => /^authorization$/i.test(String(header.key)));
    moveToQuery('access_token', setting('accessToken'));
  } else if (/^(oauth1|awsv4)$/.test(auth.type) || (auth.type === 'jwt' && setting('addTokenTo') === 'queryParam')) {
    throw new Error(`${auth.type} auth changes the request after this script. ${USE_PROXY}`);
  }
}
