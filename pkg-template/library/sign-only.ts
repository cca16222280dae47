// All that signs, and nothing that needs the checking core. A script tag has these alone.

export { type ErrorCode, PxHmacError } from './error.js';
export { urlAsSent } from './fetch/as-sent.js';
export { createSignedFetch, type SignedFetchOptions } from './fetch/signed-fetch.js';
export { HEADER_NAME, signRequest } from './sign.js';
export { createSigner } from './signer.js';
