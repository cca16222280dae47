import { HOST_RULE, parseUrl } from '../../shared/url/parse.js';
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
    throw new PxHmacError('invalid_url', `url must start with a slash, or be a whole http or https URL${HOST_RULE}.`);
  }
  return (isPath ? '' : parsed.origin) + parsed.path + parsed.query;
}
