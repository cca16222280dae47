import { splitUrl } from '../../url/encoding.js';
import { standardSpelling } from '../../url/spelling.js';
import { HEADER_NAME, isApiCall } from '../core.js';
import { sign, UNSIGNED, whyNotSent } from '../signing.js';
import { settleHoppscotchBody } from './body.js';
import type { Hopp } from './host.js';
import { settleHoppscotchUrl } from './url.js';
import { expand, hasVariable, lookUp } from './variables.js';

/** Signs the request that Hoppscotch is about to send. If it cannot, it makes the request fail with the reason. */
export function signHoppscotchRequest(hopp: Hopp | undefined): void {
  if (!hopp) throw new Error('px-hmac cannot sign in the legacy sandbox. Turn on the experimental scripting sandbox.');
  const variable = (name: string): string => expand(hopp, lookUp(hopp, name) ?? '');
  try {
    const url = expand(hopp, hopp.request.url);
    // A variable that cannot be read may hold the /api/v1.
    if (!isApiCall(standardSpelling(url).slice(1).join('')) && !hasVariable(splitUrl(url).slice(0, 2).join(''))) {
      console.log(UNSIGNED);
      return;
    }
    const [target, body] = [settleHoppscotchUrl(hopp), settleHoppscotchBody(hopp)];
    const value = sign({ secret: variable('hmac_secret'), debug: variable('hmac_debug'), target, body });
    hopp.request.removeHeader(HEADER_NAME);
    hopp.request.setHeader(HEADER_NAME, value);
  } catch (error) {
    // After a throw, Hoppscotch sends the request as it was typed. It cannot send one whose URL does not parse.
    const reason = whyNotSent(error);
    console.error(reason);
    hopp.request.removeHeader(HEADER_NAME);
    hopp.request.setUrl(`http://[${reason}]`);
  }
}
