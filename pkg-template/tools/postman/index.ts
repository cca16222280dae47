import { encodeQuery, splitUrl } from '../../url/encoding.js';
import { HEADER_NAME, isApiCall } from '../core.js';
import { isSignature, sign, UNSIGNED, whyNotSent } from '../signing.js';
import { settlePostmanBody } from './body.js';
import type { Postman } from './host.js';
import { settlePostmanUrl } from './url.js';
import { findHidden, textOf } from './variables.js';

/** Signs the request that Postman is about to send. If it cannot, it stops the request and fails a test that says why. */
export function signPostmanRequest(pm: Postman): void {
  const variable = (name: string): string => pm.variables.replaceIn(textOf(pm.variables.get(name) ?? ''));
  try {
    const typed = pm.request.url.toString();
    const [origin, path, query] = splitUrl(pm.variables.replaceIn(typed));
    // A hidden variable may hold the /api/v1.
    if (!isApiCall(encodeQuery(path + query)) && !findHidden(pm, origin + path + splitUrl(typed)[0])) {
      console.log(UNSIGNED);
      return;
    }
    const [target, body] = [settlePostmanUrl(pm), settlePostmanBody(pm)];
    const value = sign({ secret: variable('hmac_secret'), debug: variable('hmac_debug'), target, body });
    pm.request.headers.remove((header) => isSignature(pm.variables.replaceIn(textOf(header.key))));
    pm.request.headers.add({ key: HEADER_NAME, value });
  } catch (error) {
    // Throwing would not stop the request.
    pm.test(whyNotSent(error), () => {
      throw error;
    });
    pm.execution.skipRequest();
  }
}
