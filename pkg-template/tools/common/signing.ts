// What all tools share, once a request's bytes are known.

import { signedLength, signRequest } from '../../library/sign.js';
import { maskMessage } from './mask.js';
import { UNREAD_VARIABLE } from './scope.js';

export const USE_PROXY = 'Send it through "px-hmac proxy".';
/** For a request that must not be sent: no server has port 0. */
export const NOWHERE = 'http://127.0.0.1:0/';

export interface Signing {
  /** The variable hmac_secret, resolved. */
  secret: unknown;
  /** The variable hmac_debug. */
  debug: unknown;
  target: string;
  body: string | Uint8Array;
}

export function whyNotSent(error: unknown): string {
  return `px-hmac did not send this request: ${(error as Error).message}`;
}

function checkSecret(secret: unknown): string {
  const text = typeof secret === 'number' ? String(secret) : secret;
  // Postman turns a secret that it hides from scripts into the word "undefined".
  if (typeof text !== 'string' || /^(\s*|undefined|null)$/.test(text)) {
    throw new Error(
      "hmac_secret is not set, or is hidden from scripts. Put the API key's secret in that variable, and select its environment.",
    );
  }
  if (UNREAD_VARIABLE.test(text)) {
    throw new Error(
      'hmac_secret refers to a variable that a script cannot read. Put the secret itself in hmac_secret.',
    );
  }
  if (text !== text.trim()) console.log('px-hmac: hmac_secret has whitespace around it, which is used as part of it.');
  return text;
}

/** The header's value. */
export function sign({ secret, debug, target, body }: Signing): string {
  const key = checkSecret(secret);
  const now = Date.now();
  const header = signRequest(key, target, body, now);
  if (isOn(debug)) {
    // A target is ASCII, and a binary body is a Buffer, which converts to text.
    const signedTarget = target.slice(target.length - signedLength(target));
    console.log(`px-hmac signed: ${now}${maskMessage(signedTarget, `${body}`, key)}`);
  }
  return header;
}

function isOn(variable: unknown): boolean {
  return !/^(|0|false|no|off)$/i.test(String(variable ?? '').trim());
}
