// What all tools share, once a request's bytes are known.

import { explainRequest, HEADER_NAME } from './core.js';

export const UNSIGNED = 'px-hmac: the URL has no /api/v1, so this request goes out unsigned.';
export const USE_PROXY = 'Send it through "px-hmac proxy".';

export interface Signing {
  /** The variable hmac_secret, resolved. */
  secret: unknown;
  /** The variable hmac_debug. */
  debug: unknown;
  target: string;
  body: string | Uint8Array;
}

export function isApiCall(target: string): boolean {
  try {
    return Boolean(explainRequest('', target));
  } catch {
    return false;
  }
}

export function isSignature(headerName: unknown): boolean {
  return String(headerName).trim().toLowerCase() === HEADER_NAME.toLowerCase();
}

function checkSecret(secret: unknown): string {
  const text = typeof secret === 'number' ? String(secret) : secret;
  if (typeof text !== 'string' || text.trim() === '') {
    throw new Error("hmac_secret is not set. Put the API key's secret in that variable, and select its environment.");
  }
  if (/\{\{[^{}]+\}\}|<<[^<>]+>>/.test(text)) {
    throw new Error(
      'hmac_secret refers to a variable that a script cannot read. Set that one, or put the secret here.',
    );
  }
  return text;
}

/** The header's value. */
export function sign({ secret, debug, target, body }: Signing): string {
  const { timestamp, partialUrl, message, header } = explainRequest(checkSecret(secret), target, body);
  if (isOn(debug)) {
    const bodyText = message.slice(`${timestamp}${partialUrl}`.length);
    console.log(`px-hmac signed: ${timestamp}${mask(partialUrl)}${mask(bodyText)}`);
  }
  return header;
}

function isOn(variable: unknown): boolean {
  return !/^(|0|false|no|off)$/i.test(String(variable ?? '').trim());
}

/** Hides `key` and `access_token` in a query, a form or JSON. */
function mask(text: string): string {
  return text
    .replace(/((?:^|[?&]|%3F|%26)(?:key|access_token)(?:=|%3D))[^&]*/gi, '$1***')
    .replace(/("(?:key|access_token)"(?:\s*:\s*|\r\n(?:.+\r\n)*\r\n))("(?:[^"\\]|\\.)*"|[^,}\r]*)/gi, '$1***');
}
