// The vendor's two documented requests. The host is not signed, so it is one that cannot be reached.

const BASE = 'https://orders.example.test/api/v1';
const KEY = 'key=9dxxxxxfe843bbxxxxxcd9xxxxxf88d850xxxxx';

/** `npm start` gives its mock the same one. */
export const DEMO_SECRET = 'made-up-secret';

export const EXAMPLES = {
  post: {
    method: 'POST',
    url: `${BASE}/orders/xxxxx/items?${KEY}`,
    body: '{"id":"xxx","quantity":1,"size":""}',
    timestamp: '1583254967310',
  },
  get: {
    method: 'GET',
    url: `${BASE}/merchant/30/restaurants/pxweb/menu/tier?${KEY}`,
    body: '',
    timestamp: '1583254634525',
  },
};
