// The Postman integration. script/ signs requests inside Postman's sandbox, and collection/ adds that script to an exported
// collection. This file is what `px-hmac/postman` exports.

import * as signer from './script/index.js';
import type { Postman, PostmanRequest } from './script/sandbox.js';

/**
 * Signs the request that Postman is about to send, or stops it and says why.
 *
 * @example
 * pm.require('npm:px-hmac/postman').signPostmanRequest(pm);
 */
export const signPostmanRequest: (pm: Postman | undefined) => void = signer.signPostmanRequest;

/**
 * Returns a signed copy of a request for `pm.sendRequest`, with its variables filled in. Throws if it cannot be signed.
 *
 * @example
 * pm.sendRequest(pm.require('npm:px-hmac/postman').signOwnRequest(pm, '{{base}}/menu'), (error, response) => {});
 */
export const signOwnRequest: (pm: Postman, given: string | object) => PostmanRequest = signer.signOwnRequest;
