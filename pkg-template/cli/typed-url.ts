import { changedFormOf } from '../checker/url.js';
import { warn } from './output.js';

/** Warns if clients would change the signed part of this URL, and then returns the form that they send. */
export function warnIfClientsChangeIt(url: string, advice: string): string | undefined {
  const sent = changedFormOf(url);
  if (sent) {
    warn(
      'a client would send this URL differently from how it is typed, and the signature would not match. Clients ' +
        `encode spaces, quotes and accents, and drop dot segments, a bare ? and a fragment. ${advice}`,
    );
  }
  return sent;
}
