import { HEADER_NAME, isApiCall } from '../core.js';
import { isSignature, sign, UNSIGNED, whyNotSent } from '../signing.js';
import { settleBrunoBody } from './body.js';
import type { Bru, BrunoRequest } from './host.js';
import { brunoUrl, writeBrunoUrl } from './url.js';
import { resolve } from './variables.js';

/** Signs the request that Bruno is about to send. If it cannot, it throws, which stops the request. */
export function signBrunoRequest(req: BrunoRequest, bru: Bru): void {
  const variable = (name: string): string => resolve(bru, `{{${name}}}`).replace(`{{${name}}}`, '');
  try {
    const [origin, path, query] = brunoUrl(req, bru);
    if (!isApiCall(path + query)) {
      console.log(UNSIGNED);
      return;
    }
    if (req.getAuthMode().startsWith('oauth')) {
      throw new Error("Bruno's OAuth may change the URL after this script. Put the token in the query, as a variable.");
    }
    const body = settleBrunoBody(req, bru);
    const value = sign({ secret: variable('hmac_secret'), debug: variable('hmac_debug'), target: path + query, body });
    writeBrunoUrl(req, bru, origin + path + query);

    // An old signature is overwritten: Bruno would delete a deleted header again as it sends, and ours with it.
    const old = Object.keys(req.getHeaders()).filter(isSignature);
    for (const name of old.length > 0 ? old : [HEADER_NAME]) req.setHeader(name, value);
    // A redirect would carry this signature to a URL that it is not for.
    req.setMaxRedirects(0);
  } catch (error) {
    throw new Error(whyNotSent(error));
  }
}
