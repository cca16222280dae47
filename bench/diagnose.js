// The worst case for diagnose: a header that no mistake explains, on a request in which most mistakes can be made.

/** Valid as both hex and base64, so that diagnose tries both ways to decode it. */
const SECRET = 'c0ffee42deadbeef0123456789abcdef';
const URL_ =
  'https://h.test/px/api/v1/orders/7/items/?key=made-up-key&at=12%3A30&note=no%20onions+por%20favor%2C%C3%B1&ids[]=1,2&access_token=a%2Fb';
const NOW = 1_790_000_000_123;
const HEADER = btoa(`${NOW};${btoa('no mistake gives these 32 bytes.')}`);

/**
 * JSON of about `size` bytes, with unusual indentation, mixed line endings, and text that every serialiser and character
 * set encodes differently.
 *
 * @param {number} size
 */
function bodyOf(size) {
  const item = { name: 'Jalapeño Joe’s 🌮', note: '<b> & "c" = 1+1', link: 'https://h.test/a', hot: true, size: null };
  const text = JSON.stringify(item, null, 3);
  const count = Math.round(size / (new TextEncoder().encode(text).length + 1));
  return ` [${Array(count).fill(text).join()}]\r\n`;
}

/** @type {(size: number) => [secret: string, url: string, body: string, header: string, options: { now: number }]} */
const argumentsFor = (size) => [SECRET, URL_, bodyOf(size), HEADER, { now: NOW }];

/** The arguments of `diagnose`, by the size of the body. */
export const WORST_CASES = { '2 kB': argumentsFor(2000), '1 MB': argumentsFor(1_000_000) };
