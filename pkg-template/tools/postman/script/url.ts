import { encodePath, encodeQuery, encodeStrictly, splitUrl, withoutDotSegments } from '../../../shared/url/encoding.js';
import { throughJson } from './as-sent.js';
import { applyAuth } from './auth.js';
import { isInNode } from './internals.js';
import type { Draft, PostmanUrl } from './sandbox.js';
import { freezeRandomValues, resolve, TOKEN } from './variables.js';

const UNSET_VARIABLE = /\{\{[\w.-]+\}\}/g;

/** Returns the path and query that Postman will send, and rewrites the URL if runtimes or settings could change it. */
export function preparePostmanUrl(draft: Draft): string {
  const typed = freezeRandomValues(draft, draft.request.url.toString());
  const resolved = throughJson(draft.request.url, resolve(draft, typed));
  const withoutAuth = encodeUrl(resolved).join('');
  const isAuthLeftToPostman = applyAuth(draft, resolved);
  const [origin, target] = encodeUrl(resolved);
  if (resolve(draft, target) !== target) throw new Error('once encoded, the URL names another variable. Rename it.');
  rewriteUrl(draft, typed, isAuthLeftToPostman ? withoutAuth : origin + target);
  return target;
}

/** Once it is encoded here, the URL is sent the same whether or not Postman's own encoding is on. */
function encodeUrl(url: PostmanUrl): [origin: string, target: string] {
  const [origin, path, query] = splitUrl(url.toString());
  const inBrowser = withoutDotSegments(path).replace(/[|^]/g, encodeStrictly);
  const sentPath = inBrowser === path || isInNode() ? path : inBrowser;
  return [origin, (encodePath(sentPath) || '/') + encodeQuery(query)];
}

/**
 * Makes the request's URL resolve to `wanted`. It keeps as much of the typed URL as it can, so that later scripts can
 * read it, and so that a later change to a variable invalidates the signature.
 */
function rewriteUrl(draft: Draft, typed: string, wanted: string): void {
  const { url } = draft.request;
  const wholeUrl = { variables: draft.used };
  // Postman percent-encodes the braces of an unset variable in the path.
  const asSent = (text: string): string =>
    draft.variables.replaceIn(text).replace(/^[^?]*/, (path) => path.replace(UNSET_VARIABLE, encodePath));
  if (draft.isLastScript && typed.includes('{{')) {
    // No later script reads the URL, and a single reference is the same for all users who share the request.
    url.update(draft.refer(wanted, wholeUrl));
    return;
  }
  if (typed === url.toString() && asSent(typed) === wanted) return;

  const encoded = encodeAroundVariables(draft, typed);
  const authParameter = wanted.slice(asSent(encoded).length);
  updateKeepingParts(url, encoded + (authParameter && draft.refer(authParameter, { ...wholeUrl, typed: '' })));
  if (asSent(url.toString()) !== wanted) url.update(draft.refer(wanted, wholeUrl));
}

/** `url.update` drops disabled parameters and path variables. This restores them, since a later script may use them. */
function updateKeepingParts(url: PostmanUrl, text: string): void {
  const { path: typedPath = [], query, variables } = url;
  url.update(text);
  const params = url.query.all();
  for (const [at, param] of query.all().entries()) if (param.disabled) params.splice(at, 0, param);
  url.query.repopulate(params);
  url.variables = variables;
  const { path } = url;
  if (path?.length !== typedPath.length) return;
  for (const variable of variables.all()) {
    const at = typedPath.indexOf(`:${variable.key}`);
    if (at >= 0) [variable.value] = path.splice(at, 1, `:${variable.key}`);
  }
}

/** Encodes the typed text, and replaces each variable whose value needs encoding with a reference to the encoded value. */
function encodeAroundVariables(draft: Draft, typed: string): string {
  let isInQuery = false;
  const encode = (text: string): string => {
    const queryStart = isInQuery ? 0 : text.search(/\?|$/);
    return encodePath(text.slice(0, queryStart)) + encodeQuery(text.slice(queryStart));
  };
  const pieces = typed.split(TOKEN).map((piece, index) => {
    const isVariable = index % 2 === 1;
    const value = isVariable ? draft.variables.replaceIn(piece) : piece;
    const known = value.replace(UNSET_VARIABLE, '');
    const encoded = encode(known) === known ? undefined : encode(value);
    isInQuery ||= value.includes('?');
    if (encoded === undefined) return piece;
    return isVariable ? draft.refer(encoded, { typed: piece }) : encoded;
  });
  return pieces.join('');
}
