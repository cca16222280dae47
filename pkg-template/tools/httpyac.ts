import { HEADER_NAME } from '../library/sign.js';
import { signsBody } from '../shared/api-call.js';
import { unsignedMessage, whyUnsigned } from './common/scope.js';
import { sign, USE_PROXY, whyNotSent } from './common/signing.js';

/** A request as got, httpYac's HTTP client, is about to send it. */
interface Outgoing {
  method: string;
  url: { origin: string; pathname: string; search: string };
  headers: Record<string, unknown>;
  body?: string | Uint8Array;
}

interface YacRequest {
  options?: { hooks?: { beforeRequest?: ((outgoing: Outgoing) => void)[] } };
}

interface YacContext {
  variables: Record<string, unknown>;
  scriptConsole?: { info(message: string): void };
}

/** The part of httpYac's plugin API that is used. */
export interface HttpYacApi {
  hooks: { onRequest: { addHook(id: string, hook: (request: YacRequest, context: YacContext) => void): unknown } };
}

/**
 * httpYac's plugin entry. It signs each request and each hop of a redirect. If it cannot, it throws, which stops the request.
 *
 * @example
 * // .httpyac.cjs
 * module.exports = { configureHooks: require('px-hmac/httpyac').configureHooks };
 */
export function configureHooks(api: HttpYacApi): void {
  // httpYac 4 has no parseMetaData hook, and ignores the beforeRequest hook below.
  if (!('parseMetaData' in api.hooks))
    console.warn('px-hmac: this httpYac is too old, so requests go out unsigned. Update it to version 5.7.0 or later.');
  api.hooks.onRequest.addHook('px-hmac', (request, context) => {
    let firstOrigin: string | undefined;
    let isSigned = false;
    // Sign in got's beforeRequest: by then httpYac's other hooks have run, and the URL is encoded.
    const beforeRequest = (outgoing: Outgoing): void => {
      // After a redirect, the headers still hold the previous hop's signature.
      if (isSigned) delete outgoing.headers[HEADER_NAME.toLowerCase()];
      firstOrigin ??= outgoing.url.origin;
      try {
        isSigned = signOutgoing(outgoing, outgoing.url.origin === firstOrigin, context);
      } catch (error) {
        throw new Error(whyNotSent(error));
      }
    };
    const { options } = request;
    request.options = {
      ...options,
      hooks: { ...options?.hooks, beforeRequest: [...(options?.hooks?.beforeRequest ?? []), beforeRequest] },
    };
  });
}

/** Returns false if the request is to be sent as it is. */
function signOutgoing(outgoing: Outgoing, isOwnOrigin: boolean, context: YacContext): boolean {
  const { method, url, headers } = outgoing;
  const { hmac_secret: secret, hmac_debug: debug, hmac_hosts: hosts } = context.variables;
  const target = url.pathname + url.search;
  const unsigned = whyUnsigned({ headers: Object.entries(headers), hosts, origin: url.origin, target });
  if (unsigned) {
    (context.scriptConsole ?? console).info(unsignedMessage(unsigned));
    return false;
  }
  if (!isOwnOrigin) throw new Error('a redirect leads to another origin. Send the request to that origin directly.');
  const body = signsBody(method) ? outgoing.body : '';
  if (body && typeof body === 'object' && !ArrayBuffer.isView(body))
    throw new Error(`the body is a stream. ${USE_PROXY}`);

  headers[HEADER_NAME.toLowerCase()] = sign({ secret, debug, target, body: body ?? '' });
  return true;
}
