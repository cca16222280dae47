// URLs and forms as HTTP clients write them. The sandboxes have no URL or URLSearchParams to ask.

export interface Field {
  key: string;
  value: string;
  contentType?: string | undefined;
}

/** A client sends U+FFFD for half a surrogate pair. */
export function wellFormed(text: string): string {
  return text.replace(/[\ud800-\udfff]/gu, '\ufffd');
}

/** Leaves only letters, digits and -._~ as they are. */
export function encodeStrictly(text: string): string {
  const hex = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(wellFormed(text)).replace(/[!'()*]/g, hex);
}

/** The origin, the path, and the query with its question mark. A fragment is never sent. */
export function splitUrl(url: string): [origin: string, path: string, query: string] {
  const parts = /^\s*((?:[a-z][\w+.-]*:[/\\]{2,})?[^/\\?#]*)([^?#]*)([^#]*)/i.exec(url) ?? [];
  const [, origin = '', path = '', query = ''] = parts;
  return [origin, path.replace(/\\/g, '/'), query];
}

export function encodePath(path: string): string {
  return path.replace(/(?:[^!-~]|["<>`{}])+/g, encodeStrictly);
}

export function encodeQuery(query: string): string {
  return query.replace(/(?:[^!-~]|["<>'])+/g, encodeStrictly);
}

export function encodeForm(fields: Field[], encode: (text: string) => string): string {
  return fields.map(({ key, value }) => `${encode(key)}=${encode(value)}`).join('&');
}

/** The Content-Type and the body. A boundary that the given Content-Type names is kept. */
export function encodeMultipart(fields: Field[], given = ''): [contentType: string, body: string] {
  const named = /^multipart\/.*boundary=(?:"([^"]+)"|([^;]+))/.exec(given);
  const boundary = named?.[1] ?? named?.[2] ?? `px-hmac-${Math.random().toString(36).slice(2)}`;
  const parts = fields.map(({ key, value, contentType }) => {
    const name = key.replace(/["\r\n]/g, encodeStrictly);
    const type = contentType ? `Content-Type: ${contentType}\r\n` : '';
    return `--${boundary}\r\nContent-Disposition: form-data; name="${name}"\r\n${type}\r\n${value}\r\n`;
  });
  return [named ? given : `multipart/form-data; boundary=${boundary}`, `${parts.join('')}--${boundary}--\r\n`];
}
