import { parseUrl } from '../../shared/url/parse.js';
import { urlText } from '../arguments.js';
import { PxHmacError } from '../error.js';

/**
 * A URL as fetch sends it: encoded, with no dot segments, no bare `?` and no fragment. A path stays a path.
 * Sign and send this form, so that the signed URL and the sent URL cannot differ.
 *
 * @throws {PxHmacError} `invalid_url`, if it is neither an http or https URL nor a path
 * @example
 * urlAsSent('/api/v1/orders?note=no onions#top');
 * // => '/api/v1/orders?note=no%20onions'
 */
export function urlAsSent(url: string | URL): string {
  const text = urlText(url, 'url', 'invalid_url');
  const isPath = text.startsWith('/');
  const parsed = parseUrl(isPath ? `http://path.invalid${text}` : text);
  if (!parsed?.origin) {
    const rule = 'url must start with http://, https:// or a slash, and have a valid host.';
    throw new PxHmacError('invalid_url', `${rule} On React Native and in k6, write the host in plain ASCII.`);
  }
  return (isPath ? '' : parsed.origin) + parsed.path + parsed.query;
}
