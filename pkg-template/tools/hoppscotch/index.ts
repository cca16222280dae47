// The pre-request script for Hoppscotch. Its app and its command line encode requests differently, so url.ts and body.ts
// rewrite the request into a form that both send identically. This file signs the result.

import { HEADER_NAME } from '../../library/sign.js';
import { signsBody } from '../../shared/api-call.js';
import { standardForm } from '../../shared/url/normalise.js';
import { unsignedMessage, whyUnsigned } from '../common/scope.js';
import { NOWHERE, sign, whyNotSent } from '../common/signing.js';
import { prepareHoppscotchBody } from './body.js';
import type { Hopp } from './sandbox.js';
import { prepareHoppscotchUrl } from './url.js';
import { expand, fillRandom, hasVariable } from './variables.js';

/** Signs the request that Hoppscotch is about to send. If it cannot, it makes the request fail with the reason. */
export function signHoppscotchRequest(hopp: Hopp | undefined): void {
  if (!hopp) throw new Error('px-hmac cannot sign in the legacy sandbox. Turn on the experimental scripting sandbox.');
  const { request } = hopp;
  const variable = (name: string): string => expand(hopp, `<<${name}>>`).replace(`<<${name}>>`, '');
  try {
    const url = fillRandom(hopp, expand(hopp, request.url));
    const [origin, path, query] = standardForm(url);
    const unsigned = whyUnsigned({
      headers: request.headers
        .filter(({ active }) => active)
        .map(({ key, value }) => [expand(hopp, key), expand(hopp, value)]),
      hosts: variable('hmac_hosts'),
      origin: hasVariable(origin) ? undefined : origin,
      // A variable that cannot be read may hold the /api/v1.
      target: hasVariable(url.replace(/[?#][\s\S]*/, '')) ? undefined : path + query,
    });
    if (unsigned) {
      console.log(unsignedMessage(unsigned));
      return;
    }
    const target = prepareHoppscotchUrl(hopp);
    const body = signsBody(request.method) ? prepareHoppscotchBody(hopp) : '';
    const value = sign({ secret: variable('hmac_secret'), debug: variable('hmac_debug'), target, body });
    // This removes a disabled header of that name, which `setHeader` would reuse.
    request.removeHeader(HEADER_NAME);
    request.setHeader(HEADER_NAME, value);
  } catch (error) {
    stopRequest(hopp, whyNotSent(error));
  }
}

/** Throwing is not enough: the command line would send the request as typed, and the app would not show the message. */
function stopRequest({ request }: Hopp, reason: string): void {
  console.error(reason);
  // Every HTTP client rejects a method that has spaces, and the app's error quotes the method, so the user sees the reason.
  request.setMethod(reason);
  request.setUrl(NOWHERE);
  request.removeHeader(HEADER_NAME);
  // Clear the rest too. If the command line fails to build a part, such as invalid JSON, it sends the request as typed.
  request.setParams([]);
  request.setBody({ contentType: null, body: null });
  request.setAuth({ authType: 'none', authActive: false });
}
