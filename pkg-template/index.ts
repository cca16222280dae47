export { explainRequest } from './explain.js';
export * from './sign-only.js';
export type * from './types.js';
export { diagnose, parseHeader, verifyRequest } from './verify.js';
