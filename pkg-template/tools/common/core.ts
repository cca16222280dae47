// All that the scripts take from the package. In a script to paste, the build puts this part last, minified.

import { BytesSource, TextSource } from '../../library/core/source.js';
import { signSources } from '../../library/sign.js';

export { HEADER_NAME, isApiCall, signedLength } from '../../library/sign.js';

/** The package's `signRequest`, without the checks of types that a script has no room and no need for. */
export function signRequest(secret: string, target: string, body: string | Uint8Array, now: number): string {
  const content = typeof body === 'string' ? new TextSource(body) : new BytesSource(body);
  return signSources(new TextSource(secret), new TextSource(target), content, now);
}
