export { type ErrorCode, PxHmacError } from './error.js';
export { urlAsSent } from './fetch/as-sent.js';
export { createSignedFetch, type SignedFetchOptions } from './fetch/signed-fetch.js';
export { createSigner, explainRequest, HEADER_NAME, signRequest } from './sign.js';
export type * from './types.js';
export { diagnose, parseHeader, verifyRequest } from './verify.js';
