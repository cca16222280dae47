// Builds a call from a URL, a header and a body that were given separately. This is the fallback for any log format.

import type { Bytes } from '../shared/text.js';
import { headerValue, misnamedIn } from './header.js';
import type { Call } from './paste/call.js';

/** `header` may include the header's name, and quotes around it. */
export function callFromParts(url: string, header: string, body: Bytes): Call {
  const misnamed = misnamedIn([header.replace(/^\s*(-H\s*)?["']?|:.*/gs, '')]);
  const signatures = misnamed ? [] : [headerValue(header)];
  return { method: '', contentType: undefined, url, signatures, misnamed, interpretations: [{ body }] };
}
