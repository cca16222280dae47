import { encodeStrictly } from './url/encoding.js';

export interface Part<Content> {
  name: string;
  filename?: string | undefined;
  contentType?: string | undefined;
  content: Content;
}

const quoteName = (name: string): string => `"${name.replace(/["\r\n]/g, encodeStrictly)}"`;

export const randomBoundary = (): string => `px-hmac-${Math.random().toString(36).slice(2)}`;

/** The pieces of a multipart/form-data body, in order. The caller joins them as text or as bytes. */
export function multipartPieces<Content>(parts: Part<Content>[], boundary: string): (string | Content)[] {
  const pieces = parts.flatMap(({ name, filename, contentType, content }) => {
    const names = `name=${quoteName(name)}${filename === undefined ? '' : `; filename=${quoteName(filename)}`}`;
    const type = contentType ? `Content-Type: ${contentType}\r\n` : '';
    return [`--${boundary}\r\nContent-Disposition: form-data; ${names}\r\n${type}\r\n`, content, '\r\n'];
  });
  return [...pieces, `--${boundary}--\r\n`];
}
