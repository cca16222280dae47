// Builds a call from a URL, a header and a body that were given separately. This is the fallback for any log format.

import type { Bytes } from '../shared/text.js';
import { headerValue, misnamedIn } from './header.js';
import type { Call } from './paste/call.js';

/** Each of `headers` is a value or `Name: value`, perhaps in quotes. Among several, unrelated names are ignored. */
export function callFromParts(url: string, headers: string[], body: Bytes): Call {
  const nameOf = (header: string): string => /^\s*(?:-H\s*)?["']?([\w<>-]*)["']?[: ]/.exec(header)?.[1] ?? '';
  const given = headers.filter((header) => headers.length === 1 || /^$|px.?request/i.test(nameOf(header)));
  const misnamed = misnamedIn(given.map(nameOf));
  const signatures = given.filter((header) => !misnamedIn([nameOf(header)])).map(headerValue);
  return { method: '', url, signatures, misnamed, interpretations: [{ body }] };
}
