// Parses an X-PX-Request-ID header that a user has copied from a command, a log or code.

import { HEADER_NAME } from 'px-hmac';
import { withoutBlanks } from '../shared/text.js';

const NAME = new RegExp(`^(["']?)${HEADER_NAME}\\1(\\s*(:|=>?)\\s*|\\s+)`, 'i');

/** Strips the name, quotes and flags around the value. Mistakes in the value stay, so that they can be diagnosed. */
export function headerValue(copied: string): string {
  const unquoted = (text: string): string => /^\$?(\^?"|'|`)(.*)\1$/s.exec(text)?.[2] ?? text;
  const line = copied
    .trim()
    .replace(/^(-H|--header)(\s+|(?=["']))/, '')
    .replace(/(?<=["'])\s*[\\^,;]$/, '');
  return withoutBlanks(unquoted((NAME.test(line) ? line : unquoted(line)).replace(NAME, '')));
}

/** Decodes a header leniently, for display. `diagnose` gets the original header. */
export function envelopeOf(header: string): string | undefined {
  if (header.includes(';')) return header;
  try {
    const base64 = header.replace(/^b'|'$|=/g, '');
    const decoded = atob(base64.replaceAll('-', '+').replaceAll('_', '/'));
    // Many ordinary words are also valid base64.
    return /^[ -~]{8}|^\d+;/.test(decoded) ? decoded : undefined;
  } catch {
    return undefined;
  }
}

/** The header's timestamp as the client wrote it. It may not be an integer. */
export function timestampIn(header: string): string | undefined {
  return /^([^;]+);/.exec(envelopeOf(header) ?? '')?.[1];
}

/** Finds a misspelling of X-PX-Request-ID. Paytronix's documentation prints a stray > after the name. */
export function misnamedIn(names: string[]): string | undefined {
  const similar = names.map((name) => /^<?(?:x[-_]?)?px[-_]?request[-_]?id(?:>|$)/i.exec(name)?.[0]);
  return similar.find((name) => name && name.toLowerCase() !== HEADER_NAME.toLowerCase());
}

export function wrongName(name: string): string {
  const why = name.endsWith('>') ? " The > in Paytronix's documentation is a typo." : '';
  return `The header is named ${name}, and must be named ${HEADER_NAME}.${why}`;
}
