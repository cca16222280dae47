// The vendor's two documented requests. The host is not signed, so it is one that cannot be reached.

import { HEADER_NAME, signRequest } from 'px-hmac';

const BASE = 'https://orders.example.test/api/v1';
const KEY = 'key=9dxxxxxfe843bbxxxxxcd9xxxxxf88d850xxxxx';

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

/** From a client that indents its JSON after it has signed it. */
export function refusedExample(secret: string): string {
  const { url, body } = EXAMPLES.post;
  return `curl '${url}' \\
  -H '${HEADER_NAME}: ${signRequest(secret, url, body)}' \\
  --data-raw '${JSON.stringify(JSON.parse(body), null, 2)}'`;
}
