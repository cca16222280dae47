import { USE_PROXY, whyNotSent } from '../signing.js';
import type { Postman, PostmanRequest } from './host.js';
import { isV3, RECORD, type SigningRecord } from './record.js';
import { signInPlace } from './sign.js';
import { resolve } from './variables.js';

/** Signs the request that Postman is about to send, or stops it and says why. */
export function signPostmanRequest(pm: Postman | undefined): void {
  if (!pm) throw new Error(`px-hmac: this script is for Postman, and this tool has no "pm". ${USE_PROXY}`);
  try {
    leaveRecord(pm, signInPlace(pm.request, pm.variables));
  } catch (error) {
    // The v3 runner can crash on skipRequest.
    if (isV3(pm)) {
      stopWithHeader(pm, error);
      throw new Error(whyNotSent(error));
    }
    // Throwing would not stop the request.
    pm.test(whyNotSent(error), () => {
      throw error;
    });
    pm.execution.skipRequest();
  }
}

/** A signed copy of a request for `pm.sendRequest`, with its variables filled in. Throws if it cannot be signed. */
export function signOwnRequest(pm: Postman, given: string | object): PostmanRequest {
  const Request = pm.request.constructor as new (definition: unknown) => PostmanRequest;
  const typed = new Request(JSON.parse(JSON.stringify(given)));
  const request = new Request(JSON.parse(resolve({ request: typed, variables: pm.variables, used: new Set() }, typed)));
  signInPlace(request, pm.variables);
  return request;
}

/** Makes the global `pxSigner`, which later scripts can call. */
export function shareSigner(more?: object): void {
  Function('signer', 'pxSigner = signer')({ sign: signOwnRequest, ...more });
}

export function leaveRecord(pm: Postman, record: SigningRecord): void {
  pm.variables.set(RECORD, JSON.stringify({ requestId: pm.info.requestId, ...record }));
}

/** No header may have such a name, so every runner stops the request and prints it. */
export function stopWithHeader(pm: Postman, error: unknown): void {
  // Postman would fill a hidden secret in between braces.
  const refusal = whyNotSent(error).replace(/[{}]/g, '');
  pm.request.headers.add({ key: refusal, value: '' });
  leaveRecord(pm, { refusal });
}
