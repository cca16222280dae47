// What every form of paste is read into.

import { HEADER_NAME } from 'px-hmac';
import type { SentRequest } from '../request.js';

export type Header = [name: string, value: string];

export interface Call extends SentRequest {
  method: string;
  contentType: string | undefined;
}

/** Its message quotes nothing of the paste, which holds credentials. */
export class PasteError extends Error {}

export function valuesOf(headers: Header[], name: string): string[] {
  return headers.filter(([given]) => given.toLowerCase() === name.toLowerCase()).map(([, value]) => value);
}

export function toCall(method: string, headers: Header[], request: Omit<SentRequest, 'signatures'>): Call {
  if (!/^[a-z][a-z-]{0,19}$/i.test(method)) throw new PasteError("The request's method is not a word such as POST.");
  const [contentType] = valuesOf(headers, 'content-type');
  return { ...request, method, contentType, signatures: valuesOf(headers, HEADER_NAME) };
}

export function statedLength(headers: Header[]): number | undefined {
  const [length] = valuesOf(headers, 'content-length');
  return length !== undefined && /^\d+$/.test(length) ? Number(length) : undefined;
}

export function wrongLength(stated: number, actual: number): string {
  return `Content-Length says ${stated} bytes, but the body here has ${actual}, so the body that was sent cannot be known.`;
}
