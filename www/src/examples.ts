// The two requests from Paytronix's documentation, addressed to a mock so that a copied command can be run.

import { HEADER_NAME, signRequest } from 'px-hmac';

/** `px-hmac page` also serves a mock, and sets this meta tag to say so. */
export const isServedByMock = Boolean(document.querySelector<HTMLMetaElement>('meta[name="mock"]')?.content);

const BASE = `${isServedByMock ? location.origin : 'http://127.0.0.1:8787'}/api/v1`;
const KEY = 'key=9dxxxxxfe843bbxxxxxcd9xxxxxf88d850xxxxx';

export const EXAMPLES = {
  post: { method: 'POST', url: `${BASE}/orders/xxxxx/items?${KEY}`, body: '{"id":"xxx","quantity":1,"size":""}' },
  get: { method: 'GET', url: `${BASE}/merchant/30/restaurants/pxweb/menu/tier?${KEY}`, body: '' },
};

/** A request from a client that pretty-prints its JSON after signing it. */
export function refusedExample(secret: string): string {
  const { url, body } = EXAMPLES.post;
  return `curl '${url}' \\
  -H '${HEADER_NAME}: ${signRequest(secret, url, body)}' \\
  --data-raw '${JSON.stringify(JSON.parse(body), null, 2)}'`;
}
