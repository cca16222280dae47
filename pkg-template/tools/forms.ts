// Forms as HTTP clients write them. The sandboxes have no URLSearchParams or FormData to ask.

import { quoteName } from '../url/encoding.js';

export interface Field {
  key: string;
  value: string;
  contentType?: string | undefined;
  filename?: string | undefined;
}

export function encodeForm(fields: Field[], encode: (text: string) => string): string {
  return fields.map(({ key, value }) => `${encode(key)}=${encode(value)}`).join('&');
}

/** The Content-Type and the body. A boundary that the given Content-Type names is kept. */
export function encodeMultipart(fields: Field[], given = ''): [contentType: string, body: string] {
  const named = /^multipart\/.*boundary=(?:"([^"]+)"|([^;]+))/.exec(given);
  const boundary = named?.[1] ?? named?.[2] ?? `px-hmac-${Math.random().toString(36).slice(2)}`;
  const parts = fields.map(({ key, value, contentType, filename }) => {
    const names = `name=${quoteName(key)}${filename ? `; filename=${quoteName(filename)}` : ''}`;
    const type = contentType ? `Content-Type: ${contentType}\r\n` : '';
    return `--${boundary}\r\nContent-Disposition: form-data; ${names}\r\n${type}\r\n${value}\r\n`;
  });
  return [named ? given : `multipart/form-data; boundary=${boundary}`, `${parts.join('')}--${boundary}--\r\n`];
}
