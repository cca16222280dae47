// The exports that need only the signing core, not the larger checking core. px-hmac.sign.min.js has only these.

export { type ErrorCode, PxHmacError } from './error.js';
export { urlAsSent } from './fetch/as-sent.js';
export { createSignedFetch, type SignedFetchOptions } from './fetch/signed-fetch.js';
export { HEADER_NAME, signRequest } from './sign.js';
export { createSigner } from './signer.js';
