import { urlText } from '../arguments.js';
import { PxHmacError } from '../error.js';
import { tryParse } from './url.js';

/**
 * A URL as fetch sends it: encoded, with no dot segments, no bare `?` and no fragment. A path stays a path.
 * Sign and send this form, and the two cannot differ.
 *
 * @throws {PxHmacError} `invalid_url`, if it is neither an http or https URL nor a path
 */
export function urlAsSent(url: string | URL): string {
  const text = urlText(url, 'url', 'invalid_url');
  const isPath = text.startsWith('/');
  const parsed = tryParse(isPath ? `http://path.invalid${text}` : text);
  if (parsed?.protocol !== 'http:' && parsed?.protocol !== 'https:') {
    throw new PxHmacError('invalid_url', 'url must start with http://, https:// or a slash, and have a valid host.');
  }
  return (isPath ? '' : parsed.origin) + parsed.pathname + parsed.search;
}
