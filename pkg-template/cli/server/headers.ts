// The headers that a proxy passes on.

import type { IncomingMessage } from 'node:http';

const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

/** Keeps letter case, order and duplicates. Removes hop-by-hop headers, and headers whose name matches `drop`. */
export function endToEndHeaders(
  { headers, rawHeaders }: IncomingMessage,
  drop: RegExp,
): [name: string, value: string][] {
  const named = (headers.connection ?? '').split(',').map((name) => name.trim().toLowerCase());
  const forOneHop = new Set([...HOP_BY_HOP, ...named]);
  return rawHeaders
    .flatMap((name, at): [string, string][] => (at % 2 ? [] : [[name, rawHeaders[at + 1] ?? '']]))
    .filter(([name]) => !forOneHop.has(name.toLowerCase()) && !drop.test(name));
}
