// Identifies the runtime's body classes, and reads text, buffers and Blobs as bytes.

import type { Bytes } from '../../shared/text.js';
import { tagOf, toBody } from '../arguments.js';
import { PxHmacError } from '../error.js';

export interface Payload {
  /** A string is sent as UTF-8. Bytes are a view, because SvelteKit's fetch does not take an ArrayBuffer. */
  content: string | Bytes;
  /** The Content-Type that fetch would choose. */
  type?: string;
}

interface Classes {
  Blob: Blob;
  File: File;
  FormData: FormData;
  URLSearchParams: URLSearchParams;
}

/** The toString tag matches across realms. React Native's classes have no tag, so `instanceof` is tried too. */
export function isA<Name extends keyof Classes>(value: unknown, name: Name): value is Classes[Name] {
  const own: unknown = globalThis[name];
  return tagOf(value) === name || (typeof own === 'function' && value instanceof own);
}

/** A copy of the bytes, or text in UTF-8. */
export function bytesOf(content: unknown): Bytes {
  const source = toBody(content);
  const room = new Uint8Array(source.maxBytes);
  const length = source.read(room, true);
  return length === room.length ? room : room.slice(0, length);
}

export async function readBlob(blob: Blob): Promise<Bytes> {
  try {
    // The Blobs of React Native and jsdom have no arrayBuffer(), and need a FileReader.
    return new Uint8Array(await (blob.arrayBuffer?.() ?? readByFileReader(blob)));
  } catch (cause) {
    const reason = 'init.body holds a Blob or a file that cannot be read. It may have been closed, moved or changed.';
    throw new PxHmacError('invalid_body', reason, { cause });
  }
}

function readByFileReader(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

export function join(pieces: Uint8Array[]): Bytes {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
