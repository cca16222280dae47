// Encodes forms as HTTP clients do. The sandboxes have no URLSearchParams or FormData.

import { multipartPieces, randomBoundary } from '../../shared/multipart.js';

export interface Field {
  key: string;
  value: string;
  contentType?: string | undefined;
  filename?: string | undefined;
}

export function encodeForm(fields: Field[], encode: (text: string) => string): string {
  return fields.map(({ key, value }) => `${encode(key)}=${encode(value)}`).join('&');
}

/** The Content-Type and the body. Reuses the boundary in `given`, if it has one. */
export function encodeMultipart(fields: Field[], given = ''): [contentType: string, body: string] {
  const named = /^multipart\/.*boundary=(?:"([^"]+)"|([^;]+))/.exec(given);
  const boundary = named?.[1] ?? named?.[2] ?? randomBoundary();
  const parts = fields.map(({ key, value, contentType, filename }) => ({
    name: key,
    filename: filename || undefined,
    contentType,
    content: value,
  }));
  return [named ? given : `multipart/form-data; boundary=${boundary}`, multipartPieces(parts, boundary).join('')];
}
