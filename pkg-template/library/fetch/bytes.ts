// Identifies the runtime's body classes, and reads text, buffers and Blobs as bytes.

import { toBody } from '../arguments.js';
import { PxHmacError } from '../error.js';

export interface Payload {
  bytes: ArrayBuffer;
  /** The Content-Type that fetch would choose. */
  type?: string;
}

interface Classes {
  Blob: Blob;
  File: File;
  FormData: FormData;
  URLSearchParams: URLSearchParams;
}

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The toString tag matches across realms. React Native's classes have no tag, so `instanceof` is tried too. */
export function isA<Name extends keyof Classes>(value: unknown, name: Name): value is Classes[Name] {
  const own: unknown = globalThis[name];
  return tagOf(value) === name || (typeof own === 'function' && value instanceof own);
}

/** A copy of the bytes, or text in UTF-8. */
export function bytesOf(content: unknown): ArrayBuffer {
  const source = toBody(content);
  const room = new Uint8Array(source.maxBytes);
  const length = source.read(room, true);
  return length === room.length ? room.buffer : room.buffer.slice(0, length);
}

export async function readBlob(blob: Blob): Promise<ArrayBuffer> {
  try {
    // The Blobs of React Native and jsdom have no arrayBuffer(), and need a FileReader.
    return await (blob.arrayBuffer?.() ?? readByFileReader(blob));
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

export function join(pieces: Uint8Array[]): ArrayBuffer {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole.buffer;
}
