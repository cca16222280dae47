// What `px-hmac/postman` exports.

export { signOwnRequest, signPostmanRequest } from './index.js';
