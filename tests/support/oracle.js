// The scheme again, on node:crypto alone, to judge the package by.

import { createHmac } from 'node:crypto';

export const SECRET = 'made-up-secret';
export const TS = 1583254967310;

export const base64 = (text) => Buffer.from(text).toString('base64');

export function macOf(secret, ...parts) {
  return parts.reduce((hmac, part) => hmac.update(part), createHmac('sha256', secret)).digest();
}

/** For a client that signed `signedUrl`, whatever that is. */
export function headerOver(secret, signedUrl, body, ts) {
  return base64(`${ts};${base64(macOf(secret, String(ts), signedUrl, body ?? ''))}`);
}

export function expectedHeader(secret, url, body, ts = TS) {
  return headerOver(secret, url.slice(url.indexOf('/api/v1') + '/api/v1'.length), body, ts);
}

export function timestampOf(header) {
  return Number(Buffer.from(header, 'base64').toString().split(';')[0]);
}
