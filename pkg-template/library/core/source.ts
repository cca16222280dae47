import { encoder } from 'core:utf8';
import { type ErrorCode, PxHmacError } from '../error.js';

/** Text or bytes, which the core reads in chunks into a buffer in its own memory. See src/wasm/source.rs. */
export interface Source {
  /** An upper bound on the length in bytes. */
  readonly maxBytes: number;
  /** Writes as many whole characters or bytes as fit, and returns how many bytes that took. */
  read(window: Uint8Array, fromStart: boolean): number;
}

export class TextSource implements Source {
  readonly maxBytes: number;
  private readonly text: string;
  private at = 0;

  constructor(text: string) {
    this.text = text;
    this.maxBytes = text.length * 3;
  }

  read(window: Uint8Array, fromStart: boolean): number {
    if (fromStart) this.at = 0;
    // Slice first, since some encoders copy their whole input. The extra code unit avoids splitting a surrogate pair.
    const { read, written } = encoder.encodeInto(this.text.slice(this.at, this.at + window.length + 1), window);
    this.at += read;
    return written;
  }
}

export class BytesSource implements Source {
  readonly maxBytes: number;
  private readonly bytes: Uint8Array;
  private readonly code: ErrorCode;
  private at = 0;

  constructor(bytes: Uint8Array, code: ErrorCode = 'invalid_body') {
    this.code = code;
    this.bytes = bytes;
    this.maxBytes = bytes.length;
  }

  read(window: Uint8Array, fromStart: boolean): number {
    if (fromStart) this.at = 0;
    // A getter on another argument can shrink or detach the buffer, which would then read as empty.
    if (this.bytes.length < this.maxBytes)
      throw new PxHmacError(this.code, 'A buffer shrank during the call. Pass a copy.');
    const piece = this.bytes.subarray(this.at, this.at + window.length);
    window.set(piece);
    this.at += piece.length;
    return piece.length;
  }
}
