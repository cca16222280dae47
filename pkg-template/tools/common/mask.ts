// Hides credentials in the message that hmac_debug prints. The text is edited in place, so that the rest reads as it was signed.

import { encodeStrictly } from '../../shared/url/encoding.js';

const MASK = '***';
const SENSITIVE_NAME = /key|token|secret|password/i;
/** How many times a value may hold another query, form or JSON text. */
const MAX_NESTING = 8;

/** Masks the secret, and the whole value of each field with a sensitive name, in a query, a form or JSON. */
export function maskMessage(target: string, body: string, secret: string): string {
  const masked = target.replace(/\?.*/, (query) => maskQuery(query, 0)) + maskText(body, 0);
  return [secret, encodeStrictly(secret)].reduce((text, form) => text.split(form).join(MASK), masked);
}

function maskText(text: string, nesting: number): string {
  if (nesting > MAX_NESTING) return SENSITIVE_NAME.test(text) ? MASK : text;
  const [boundary] = /^--.+(?=\r?\n)/m.exec(text) ?? [];
  if (boundary && /^content-disposition:/im.test(text)) {
    const parts = text.split(boundary);
    return parts.map((part) => maskPart(part, nesting)).join(boundary);
  }
  return maskJson(/^\s*["[{]/.test(text) ? text : maskQuery(text, nesting), nesting);
}

function maskPart(part: string, nesting: number): string {
  const [, head = '', content = part, lineEnd = ''] = /^([\s\S]*?\r?\n\r?\n)([\s\S]*?)(\r?\n)$/.exec(part) ?? [];
  const [, name = ''] = /\bname=("[^"]*"|[^;\s]*)/i.exec(head) ?? [];
  return head + (SENSITIVE_NAME.test(name) ? MASK : maskText(content, nesting + 1)) + lineEnd;
}

function maskQuery(query: string, nesting: number): string {
  const maskField = (field: string): string => {
    const [name, value] = [field.slice(0, field.indexOf('=') + 1), field.slice(field.indexOf('=') + 1)];
    if (!name) return field;
    if (SENSITIVE_NAME.test(unescape(name))) return name + MASK;
    // Unlike decodeURIComponent, `unescape` accepts any text.
    const decoded = unescape(value);
    const masked = maskText(decoded.replace(/\+/g, ' '), nesting + 1);
    if (!masked.includes(MASK)) return field;
    return name + (decoded === value ? masked : escape(masked));
  };
  return query.split('&').map(maskField).join('&');
}

/** Works on tokens, so that long numbers and invalid JSON come out as they went in. */
function maskJson(json: string, nesting: number): string {
  const tokens = json.match(/"[^"\\]*(?:\\.[^"\\]*)*"?\s*|[\w-]+\s*|:\s*|[\s\S]/g) ?? [];
  let masked = '';
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as string;
    if (tokens[at + 1]?.startsWith(':') && SENSITIVE_NAME.test(stringIn(token) ?? token)) {
      masked += token + tokens[at + 1] + MASK;
      at = lastTokenOfValue(tokens, at + 2);
    } else masked += maskString(token, nesting);
  }
  return masked;
}

function lastTokenOfValue(tokens: string[], first: number): number {
  let depth = 0;
  for (let at = first; at < tokens.length; at++) {
    if (tokens[at] === '{' || tokens[at] === '[') depth++;
    if (tokens[at] === '}' || tokens[at] === ']') depth--;
    if (depth < 0 || (depth === 0 && tokens[at] === ',')) return at - 1;
  }
  return tokens.length;
}

function maskString(token: string, nesting: number): string {
  const text = stringIn(token);
  const masked = text && maskText(text, nesting + 1);
  return masked === text ? token : JSON.stringify(masked) + token.slice(token.trimEnd().length);
}

/** The text of a string token. Undefined for any other token. */
function stringIn(token: string): string | undefined {
  if (!token.startsWith('"')) return undefined;
  try {
    return JSON.parse(token);
  } catch {
    return token.trim().replace(/^"|"$/g, '');
  }
}
