/** The secret of the mock behind `px-hmac page`. The page signs its examples with the same one. */
export const DEMO_SECRET = 'made-up-secret';
