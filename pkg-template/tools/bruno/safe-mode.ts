// Safe mode hides a request's settings and auth, so the script cannot tell whether URL Encoding is on.

import type { UrlParts } from '../../shared/url/encoding.js';
import { standardForm } from '../../shared/url/normalise.js';
import { hasKeyInQuery, setUrlThatCannotBeEncoded } from './internals.js';
import { type Bru, type BrunoRequest, isCommandLine } from './sandbox.js';
import { splitAtQuery, withUrlEncoding } from './url.js';

const USE_DEVELOPER_MODE = "switch the collection to Bruno's developer mode.";

/**
 * Rewrites the URL in a form that is sent the same with URL Encoding on or off, or else in a form that fails
 * when URL Encoding is on. Returns its path and query.
 */
export function prepareUrlInSafeMode(req: BrunoRequest, bru: Bru, url: string): string {
  if (hasKeyInQuery(req)) {
    throw new Error(
      `safe mode hides the API key that Bruno adds to the query. Write it in the URL and set Auth to No Auth, or ${USE_DEVELOPER_MODE}`,
    );
  }
  // A request's own Max Redirects setting overrides this.
  req.setMaxRedirects(0);

  const hasPathParams = req.getPathParams().length > 0;
  // To fill in :path parameters, Bruno parses the URL and drops empty segments. The app keeps the query as written.
  const isQueryParsed = hasPathParams && isCommandLine(req);
  const asParsed = (text: string): UrlParts => {
    const [origin, path, query] = standardForm(text);
    return [origin, hasPathParams ? path.replace(/\/+/g, '/') : path, query];
  };
  const [origin, path, query] = asParsed(url);
  const [, encodedPath, encodedQuery] = asParsed(withUrlEncoding(url));

  // A path that is encoded already is not encoded twice, but a query is.
  const pairs = (isQueryParsed ? query : splitAtQuery(url)[1]).slice(1).split('&').filter(Boolean);
  const written = origin + encodedPath + (pairs.length > 0 ? `?${pairs.join('&')}` : '');
  const isSameEitherWay =
    [written, withUrlEncoding(written)].every(
      (each) => asParsed(each).join('') === origin + encodedPath + encodedQuery,
    ) &&
    asParsed(withUrlEncoding(origin + path))[1] === encodedPath &&
    // URL Encoding double-encodes a percent-escape that is not valid UTF-8.
    (path === encodedPath || !/%25[89a-f][\da-f]/i.test(encodedPath));
  if (isSameEitherWay) {
    req.setUrl(written);
    return encodedPath + encodedQuery;
  }

  if (hasPathParams && (isQueryParsed || !query)) {
    throw new Error(
      `Bruno may encode this URL after it is signed. Use {{variables}} in place of its :path parameters and turn off URL Encoding, or ${USE_DEVELOPER_MODE}`,
    );
  }
  console.warn(
    `px-hmac: if Bruno stops this request with "URI malformed", turn off URL Encoding in its Settings, or ${USE_DEVELOPER_MODE}`,
  );
  setUrlThatCannotBeEncoded(req, bru, origin + path + query);
  return path + query;
}
