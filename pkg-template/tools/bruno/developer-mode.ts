// Developer mode exposes a request's settings and auth. So the script encodes the URL and adds the API key itself, and then
// stops Bruno from doing so again.

import { standardForm } from '../../shared/url/normalise.js';
import type { Bru, BrunoRequest, InnerRequest } from './sandbox.js';
import { withUrlEncoding } from './url.js';
import { resolve } from './variables.js';

/** Rewrites the URL as Bruno will send it, and returns its path and query. */
export function prepareUrlInDeveloperMode(req: BrunoRequest, inner: InnerRequest, bru: Bru, url: string): string {
  const { settings, apiKeyAuthValueForQueryParams: apiKey } = inner;
  const [origin, path, query] = standardForm(settings?.encodeUrl ? withUrlEncoding(url) : url);
  let target = path + query;
  if (apiKey) {
    const params = new URLSearchParams(query);
    params.set(resolve(bru, apiKey.key), resolve(bru, apiKey.value));
    target = `${path}?${params}`;
  }
  req.setUrl(origin + target);
  inner.pathParams = [];
  inner.apiKeyAuthValueForQueryParams = undefined;
  // A copy, since the next run of this request gets the same settings again.
  inner.settings = { ...settings, encodeUrl: false, followRedirects: false };
  return target;
}
