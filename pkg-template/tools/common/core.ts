// What the scripts import from the library. The build minifies it and puts it last in each pasted script.

import { BytesSource, TextSource } from '../../library/core/source.js';
import { signSources } from '../../library/sign.js';

export { HEADER_NAME, isApiCall, signedLength } from '../../library/sign.js';

/** The package's `signRequest`, without its argument type checks, to keep the scripts small. */
export function signRequest(secret: string, target: string, body: string | Uint8Array, now: number): string {
  const content = typeof body === 'string' ? new TextSource(body) : new BytesSource(body);
  return signSources(new TextSource(secret), new TextSource(target), content, now);
}
