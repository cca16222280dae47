/**
 * A header that `px-hmac postman` writes into each request. It says that the request's own script will sign it, and that
 * script takes it off. No header may have this name, so a request that still has it fails with these words.
 */
export const MARK =
  'px-hmac stops this request if its signing line does not run. To mend that, run px-hmac postman again.';
