// A header as people copy it.

import { HEADER_NAME } from 'px-hmac';
import { withoutBlanks } from '../shared/text.js';

const NAME = new RegExp(`^(["']?)${HEADER_NAME}\\1(\\s*(:|=>?)\\s*|\\s+)`, 'i');

/** Drops what surrounds the value in a command, a log or code. The value's own faults stay, to be diagnosed. */
export function headerValue(copied: string): string {
  const unquoted = (text: string): string => /^\$?(\^?"|'|`)(.*)\1$/s.exec(text)?.[2] ?? text;
  const line = copied
    .trim()
    .replace(/^(-H|--header)(\s+|(?=["']))/, '')
    .replace(/(?<=["'])\s*[\\^,;]$/, '');
  return withoutBlanks(unquoted((NAME.test(line) ? line : unquoted(line)).replace(NAME, '')));
}

/** What a header holds, however sloppy it is. This is only to show: `diagnose` gets the header as it came. */
export function envelopeOf(header: string): string | undefined {
  if (header.includes(';')) return header;
  try {
    const base64 = header.replace(/^b'|'$|=/g, '');
    const decoded = atob(base64.replaceAll('-', '+').replaceAll('_', '/'));
    // Many a word is base64 by chance.
    return /^[ -~]{8}|^\d+;/.test(decoded) ? decoded : undefined;
  } catch {
    return undefined;
  }
}

/** The header's timestamp as the client wrote it, which may be no whole number. */
export function timestampIn(header: string): string | undefined {
  return /^([^;]+);/.exec(envelopeOf(header) ?? '')?.[1];
}

/** As seconds, such a number is a time after 2001. As milliseconds, it is in the first months of 1970. */
export function looksLikeSeconds(timestamp: string): boolean {
  return /^[1-9]\d{9}$/.test(timestamp);
}

/** A name that was meant for ours. The vendor's page prints a > after it. */
export function misnamedIn(names: string[]): string | undefined {
  const nearly = names.map((name) => /^<?(?:x[-_]?)?px[-_]?request[-_]?id(?:>|$)/i.exec(name)?.[0]);
  return nearly.find((name) => name && name.toLowerCase() !== HEADER_NAME.toLowerCase());
}

export function wrongName(name: string): string {
  const why = name.endsWith('>') ? " The > on the vendor's page is a typo." : '';
  return `The header is named ${name}, and must be named ${HEADER_NAME}.${why}`;
}

export const isPostman = (userAgent = ''): boolean => userAgent.startsWith('PostmanRuntime/');
