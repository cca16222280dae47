// Between bytes and text.

export type Bytes = Uint8Array<ArrayBuffer>;

export const toUtf8 = (text: string): Bytes => new TextEncoder().encode(text);

/** Text that gives these very bytes again, if there is any. */
export function exactText(bytes: Uint8Array, encoding = 'utf-8'): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A file as people save it: UTF-8 or UTF-16, with or without a byte-order mark. Anything else is not guessed at. */
export function savedText(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const isLittleEndian = (first === 0xff && second === 0xfe) || second === 0;
  const text = exactText(bytes, isBigEndian ? 'utf-16be' : isLittleEndian ? 'utf-16le' : 'utf-8');
  return text?.includes('\0') ? undefined : text?.replace(/^\ufeff+/, '');
}

/** One character for each byte, so that a pattern can search bytes. */
export function toByteString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

export function fromByteString(text: string): Bytes {
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

/** HTTP drops the spaces and tabs around a header's value. A line end there is the client's mistake, and stays. */
export function withoutBlanks(value: string): string {
  return value.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');
}
