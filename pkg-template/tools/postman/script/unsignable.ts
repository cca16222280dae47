// What a script cannot sign. The signer stops such a request, and `px-hmac postman` warns of it in advance.

import { USE_PROXY } from '../../common/signing.js';
import type { Param } from './sandbox.js';

export const RANDOM_AUTH =
  'auth that goes in the query has a dynamic variable. Type that parameter into the URL instead.';

/** `fields` are the enabled fields of a form. */
export function whyBodyIsUnsignable(mode: unknown, fields: Param[]): string | undefined {
  const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
  if (mode === 'file' || fields.some(({ type }) => type === 'file'))
    return `the body has a file, which a script cannot read. ${USE_PROXY}`;
  if (mode === 'formdata' && fields.some(({ fileName }) => typeof fileName === 'string'))
    return `a text field has a file name, from which Postman guesses its Content-Type. ${USE_PROXY}`;
  if (mode === 'formdata' && fields.some(({ key }) => /["\r\n]/.test(String(key))))
    return `the name of a multipart field has a quote or a line break. ${USE_PROXY}`;
  if (mode === 'urlencoded' && fields.some(({ value }) => [value].flat().some(isObject)))
    return 'a form field holds an object, which each Postman runtime encodes in its own way. Make it a string.';
  return undefined;
}

export function whyAuthIsUnsignable(type: string, addTokenTo: unknown): string | undefined {
  const changesRequest = type === 'oauth1' || type === 'awsv4' || (type === 'jwt' && addTokenTo === 'queryParam');
  return changesRequest ? `${type} auth changes the request after scripts have run. ${USE_PROXY}` : undefined;
}

/** Postman drops the body of these methods, unless "Disable body pruning" is on. A script cannot read that setting. */
export function isPruned(method: string): boolean {
  return /^(GET|HEAD|COPY|PURGE|UNLOCK)$/i.test(method);
}
