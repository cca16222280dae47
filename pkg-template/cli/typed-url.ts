import { PxHmacError } from 'px-hmac';
import { changedFormOf } from '../checker/index.js';
import { warn } from './output.js';

/** Warns if clients would change the signed part of this URL, and then returns the form that they send. */
export function warnIfClientsChangeIt(url: string, advice: string): string | undefined {
  const sent = sentForm(url);
  if (sent) {
    warn(
      'a client would send this URL differently from how it is typed, and the signature would not match. Clients ' +
        `encode spaces, quotes and accents, and drop dot segments, a bare ? and a fragment. ${advice}`,
    );
  }
  return sent;
}

/** The host is not signed, so a placeholder such as <host> is no reason to refuse the URL. */
function sentForm(url: string): string | undefined {
  try {
    return changedFormOf(url);
  } catch (error) {
    if (!(error instanceof PxHmacError)) throw error;
    const [origin, rest] = [url.slice(0, url.indexOf('/api/v1')), url.slice(url.indexOf('/api/v1'))];
    const sent = rest.startsWith('/') ? changedFormOf(rest) : undefined;
    return sent && origin + sent;
  }
}
