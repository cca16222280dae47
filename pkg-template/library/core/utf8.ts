// UTF-8 conversion, with a fallback for runtimes whose TextEncoder or TextDecoder is missing or broken.

interface Progress {
  read: number;
  written: number;
}

export interface Utf8Codec {
  /** As `TextEncoder.encodeInto`: whole characters only, and U+FFFD for a lone surrogate. */
  encodeInto(text: string, bytes: Uint8Array): Progress;
  /** For the core's strings, which are valid UTF-8. */
  decode(bytes: Uint8Array): string;
}

let chosen: Utf8Codec | undefined;

export function utf8Codec(): Utf8Codec {
  chosen ??= fromRuntime() ?? { encodeInto: encodeByHand, decode: decodeByHand };
  return chosen;
}

function fromRuntime(): Utf8Codec | undefined {
  try {
    const [encoder, decoder] = [new TextEncoder(), new TextDecoder('utf-8', { ignoreBOM: true })];
    const bytes = new Uint8Array(11);
    const { read, written } = encoder.encodeInto('\ufeff\u{1f32e}\ud800\xe9', bytes);
    const works =
      `${read},${written},${bytes}` === '4,10,239,187,191,240,159,140,174,239,191,189,0' &&
      decoder.decode(bytes) === '\ufeff\u{1f32e}\ufffd\0';
    if (!works) return undefined;
    return { encodeInto: (text, into) => encoder.encodeInto(text, into), decode: (from) => decoder.decode(from) };
  } catch {
    return undefined;
  }
}

function encodeByHand(text: string, bytes: Uint8Array): Progress {
  let read = 0;
  let written = 0;
  while (read < text.length && written < bytes.length) {
    let point = text.codePointAt(read) as number;
    if (point < 0x80) {
      bytes[written++] = point;
      read++;
      continue;
    }
    if (point >= 0xd800 && point <= 0xdfff) point = 0xfffd;
    const size = multiByteSize(point);
    if (written + size > bytes.length) break;
    // The first byte starts with as many ones as there are bytes. The others hold six bits each.
    bytes[written++] = (0xf00 >> size) | (point >> (6 * (size - 1)));
    for (let rest = size - 2; rest >= 0; rest--) bytes[written++] = 0x80 | ((point >> (6 * rest)) & 0x3f);
    read += size === 4 ? 2 : 1;
  }
  return { read, written };
}

function multiByteSize(point: number): number {
  if (point < 0x800) return 2;
  return point < 0x10000 ? 3 : 4;
}

function decodeByHand(bytes: Uint8Array): string {
  const mostArguments = 8192;
  let binary = '';
  for (let at = 0; at < bytes.length; at += mostArguments) {
    binary += String.fromCharCode(...bytes.subarray(at, at + mostArguments));
  }
  return decodeURIComponent(escape(binary));
}
