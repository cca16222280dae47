import { standardSpelling } from '../../url/spelling.js';
import { HEADER_NAME } from '../core.js';
import { whyUnsigned } from '../scope.js';
import { isSignature, sign, whyNotSent } from '../signing.js';
import { settleBrunoBody } from './body.js';
import { settleInDeveloperMode } from './developer-mode.js';
import type { Bru, BrunoRequest } from './host.js';
import { forbidLateChanges } from './late-changes.js';
import { settleInSafeMode } from './safe-mode.js';
import { filledUrl } from './url.js';
import { resolve } from './variables.js';

/** Signs the request that Bruno is about to send. If it cannot, it throws, which stops the request. */
export function signBrunoRequest(req: BrunoRequest, bru: Bru): void {
  const variable = (name: string): string => resolve(bru, `{{${name}}}`).replace(`{{${name}}}`, '');
  try {
    const url = filledUrl(req, bru);
    const [origin, path, query] = standardSpelling(url);
    const unsigned = whyUnsigned({
      headers: Object.entries(req.getHeaders()).map(([name, value]) => [resolve(bru, name), resolve(bru, value)]),
      hosts: variable('hmac_hosts'),
      origin,
      target: path + query,
    });
    if (unsigned) {
      console.log(unsigned);
      return;
    }
    if (req.getAuthMode().startsWith('oauth')) {
      throw new Error("Bruno's OAuth may change the URL after this script. Put the token in the query, as a variable.");
    }
    const { req: inner } = req;
    const data = req.getBody({ raw: true });
    const typed = [req.getUrl(), req.getPathParams(), data, inner?.apiKeyAuthValueForQueryParams];
    const body = settleBrunoBody(req, bru, data);
    const target = inner ? settleInDeveloperMode(req, inner, bru, url) : settleInSafeMode(req, bru, url);
    const value = sign({ secret: variable('hmac_secret'), debug: variable('hmac_debug'), target, body });

    // An old signature is overwritten: Bruno would delete a deleted header again as it sends, and ours with it.
    const old = Object.keys(req.getHeaders()).filter(isSignature);
    for (const name of old.length > 0 ? old : [HEADER_NAME]) req.setHeader(name, value);
    forbidLateChanges(req, bru, JSON.stringify(typed));
  } catch (error) {
    throw new Error(whyNotSent(error));
  }
}
