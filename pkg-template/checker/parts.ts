// A request whose URL, header and body were given separately. This works whatever a log looks like.

import type { Bytes } from '../shared/text.js';
import { headerValue, misnamedIn } from './header.js';
import type { Call } from './paste/call.js';

/** `header` may include the header's name, and quotes around it. */
export function callFromParts(url: string, header: string, body: Bytes): Call {
  const misnamed = misnamedIn([header.replace(/^\s*(-H\s*)?["']?|:.*/gs, '')]);
  const signatures = misnamed ? [] : [headerValue(header)];
  return { method: '', contentType: undefined, url, signatures, misnamed, interpretations: [{ body }] };
}
