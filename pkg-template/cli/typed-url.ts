import { urlAsSent } from 'px-hmac';
import { warn } from './command.js';

/** Warns if clients would change the signed part of this URL, and then returns the form that they send. */
export function warnIfSentOtherwise(url: string, advice: string): string | undefined {
  // Like curl, this takes a URL with no scheme for http.
  const sent = urlAsSent(/^\s*[a-z][a-z\d+.-]*:\/\/|^\//i.test(url) ? url : `http://${url}`);
  if (url.endsWith(sent.replace(/^https?:\/\/[^/]*/, '')) && !url.includes('#')) return undefined;
  warn(
    'a client would send this URL differently from how it is typed, and the signature would not match. Clients ' +
      `encode spaces, quotes and accents, and drop dot segments, a bare ? and a fragment. ${advice}`,
  );
  return sent;
}
