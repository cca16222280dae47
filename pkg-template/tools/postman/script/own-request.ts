import { unsignedMessage } from '../../common/scope.js';
import { throughJson, watchVariables } from './as-sent.js';
import { settingsOf } from './auth.js';
import type { Postman, PostmanRequest } from './sandbox.js';
import { signatureOf, whyNotToSign } from './sign.js';
import { resolve } from './variables.js';

/** A signed copy of a request for `pm.sendRequest`. Throws if it cannot be signed. */
export function signOwnRequest(pm: Postman, given: string | object): PostmanRequest {
  const variables = watchVariables(pm)();
  // pm.sendRequest fills in no variables, so each value goes into the request itself.
  const json = JSON.parse(resolve(variables, throughJson(pm.request, given)));
  const request = throughJson(pm.request, json);
  // A variable in the host may have held the path too.
  request.url.update(request.url.toString());

  const unsigned = whyNotToSign(request, variables, Date.now());
  if (unsigned) {
    console.log(unsignedMessage(unsigned));
    return request;
  }
  for (const header of signatureOf(request, settingsOf(json.auth), variables, 'sendRequest').headers) {
    request.headers.remove(({ key }) => String(key).toLowerCase() === String(header.key).toLowerCase());
    request.headers.add({ key: header.key, value: header.value });
  }
  return request;
}
