// The library that `import 'px-hmac'` gives. Each function checks its arguments and calls the Rust core, which core/ loads.
// fetch/ holds the signed fetch. To follow one header from here, start in sign.ts.

export { explainRequest } from './explain.js';
export * from './sign-only.js';
export * from './types.js';
export { diagnose, parseHeader, verifyRequest } from './verify.js';
