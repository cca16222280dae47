// The Postman integration. script/ signs requests inside Postman's sandbox, and collection/ adds that script to an exported
// collection. This file is what `px-hmac/postman` exports.

import { signPostmanRequest as signAfterLastScript } from './script/index.js';
import { signOwnRequest as signCopy } from './script/own-request.js';
import type { Postman, PostmanRequest } from './script/sandbox.js';

/**
 * Signs the request after its last pre-request script, or stops it and says why.
 *
 * @example
 * pm.require('@your-team/px-hmac').signPostmanRequest(pm);
 */
export const signPostmanRequest: (pm: Postman | undefined) => void = signAfterLastScript;

/**
 * Returns a copy of a request for `pm.sendRequest`, with its variables filled in. A request to the API is signed, and
 * this throws if it cannot be.
 *
 * @example
 * pm.sendRequest(pm.require('@your-team/px-hmac').signOwnRequest(pm, '{{base}}/menu'), (error, response) => {});
 */
export const signOwnRequest: (pm: Postman, given: string | object) => PostmanRequest = signCopy;
