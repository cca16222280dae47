import { HEADER_NAME } from '../core.js';
import { NOWHERE, USE_PROXY, whyNotSent } from '../signing.js';
import { throughJson, watchVariables } from './as-sent.js';
import type { Postman, PostmanRequest, SentVariables } from './host.js';
import { isV3, RECORD, type SigningRecord } from './record.js';
import { signInPlace } from './sign.js';
import { isSteady, namesIn, resolve } from './variables.js';

/** Signs the request that Postman is about to send, or stops it and says why. */
export function signPostmanRequest(pm: Postman | undefined): void {
  if (!pm) throw new Error(`px-hmac: this script is for Postman, and this tool has no "pm". ${USE_PROXY}`);
  try {
    const variables = watchVariables(pm)();
    const record = signInPlace(pm.request, variables);
    if (record.signed) tieToValues(pm, variables, record.signed);
    leaveRecord(pm, record);
  } catch (error) {
    stop(pm, error);
    // The v3 runner can crash on skipRequest, and Newman has none before 6.1.
    if (isV3(pm) || !pm.execution?.skipRequest) throw new Error(whyNotSent(error));
    pm.test(whyNotSent(error), () => {
      throw error;
    });
    pm.execution.skipRequest();
  }
}

/**
 * A later script may change a variable whose value we wrote in. So the signature goes in a variable that is named after
 * those values: Postman finds it only while they hold, and the server never accepts the old ones.
 */
function tieToValues(
  pm: Postman,
  variables: SentVariables,
  { header, writtenIn = [] }: NonNullable<SigningRecord['signed']>,
): void {
  const fitsName = (token: string): boolean =>
    isSteady({ variables }, token) && !/[{}]/.test(variables.replaceIn(token));
  const secrets = namesIn({ variables }, '{{hmac_secret}}');
  const tokens = writtenIn
    .filter((name) => !secrets.has(name))
    .map((name) => `{{${name}}}`)
    .filter(fitsName);
  if (tokens.length === 0) return;
  const name = `px_hmac_for|${tokens.join('|')}`;
  pm.variables.unset(`${pm.variables.get('px_hmac_tie')}`);
  pm.variables.set('px_hmac_tie', variables.replaceIn(name));
  pm.variables.set(variables.replaceIn(name), header);
  pm.request.headers.upsert({ key: HEADER_NAME, value: `{{${name}}}` });
}

/** A signed copy of a request for `pm.sendRequest`, with its variables filled in. Throws if it cannot be signed. */
export function signOwnRequest(pm: Postman, given: string | object): PostmanRequest {
  const [typed, variables] = [throughJson(pm.request, given), watchVariables(pm)()];
  const request = throughJson(typed, JSON.parse(resolve({ request: typed, variables, used: new Set() }, typed)));
  signInPlace(request, variables);
  return request;
}

/** Makes the global `pxSigner`, which later scripts can call. */
export function shareSigner(more?: object): void {
  Function('signer', 'pxSigner = signer')({ sign: signOwnRequest, ...more });
}

export function leaveRecord(pm: Postman, record: SigningRecord): void {
  pm.variables.set(RECORD, JSON.stringify({ requestId: pm.info.requestId, ...record }));
}

/** Throwing would not stop the request. No header may have such a name, so it fails with the reason. */
export function stop(pm: Postman, error: unknown): void {
  // Postman would fill a hidden secret in between braces.
  const refusal = whyNotSent(error).replace(/[{}]/g, '');
  pm.request.headers.add({ key: refusal, value: '' });
  // The browser build reports that header, and sends the request all the same.
  pm.request.url.update(NOWHERE);
  leaveRecord(pm, { refusal });
}
