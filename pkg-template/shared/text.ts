// Conversions between bytes and text.

import { getBOMEncoding, isomorphicDecode, isomorphicEncode } from '@exodus/bytes/encoding-lite.js';

export type Bytes = Uint8Array<ArrayBuffer>;

export const toUtf8 = (text: string): Bytes => new TextEncoder().encode(text);

/** Decodes bytes losslessly, or returns undefined if they are invalid in the encoding. */
export function exactText(bytes: Uint8Array, encoding = 'utf-8'): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes a text file in UTF-8, or in UTF-16 with a byte-order mark. Undefined for any other encoding. */
export function savedText(bytes: Uint8Array): string | undefined {
  const text = exactText(bytes, getBOMEncoding(bytes) ?? 'utf-8');
  return text?.includes('\0') ? undefined : text?.replace(/^\ufeff+/, '');
}

/** One character for each byte, so that a regex can search bytes. */
export const toByteString = isomorphicDecode;
export const fromByteString = isomorphicEncode as (text: string) => Bytes;

/** Trims spaces and tabs, as HTTP does around a header's value. Line ends are kept: they are the client's mistake. */
export function withoutBlanks(value: string): string {
  return value.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');
}
