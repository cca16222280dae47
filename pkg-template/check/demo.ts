/** The page's examples use this secret, and the mock of `px-hmac page` checks by it. */
export const DEMO_SECRET = 'made-up-secret';
