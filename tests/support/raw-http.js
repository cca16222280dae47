import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** A request with the very target and headers that are given, which fetch would not allow. */
export function send(origin, path, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const outgoing = request(origin, { path, agent: false, method: body ? 'POST' : 'GET', ...options }, (response) => {
      const { statusCode: status, headers } = response;
      buffer(response).then((bytes) => resolve({ status, headers, bytes, text: `${bytes}` }), reject);
    });
    outgoing.on('error', reject).end(body && Buffer.from(body));
  });
}
