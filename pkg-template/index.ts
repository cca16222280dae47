export { type ErrorCode, PxHmacError } from './error.js';
export { explainRequest } from './explain.js';
export { urlAsSent } from './fetch/as-sent.js';
export { createSignedFetch, type SignedFetchOptions } from './fetch/signed-fetch.js';
export { HEADER_NAME, signRequest } from './sign.js';
export { createSigner } from './signer.js';
export type * from './types.js';
export { diagnose, parseHeader, verifyRequest } from './verify.js';
