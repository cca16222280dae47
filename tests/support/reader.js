// The reader of pastes, which the package has only inside its command line and its page. Thousands of cases need it bare.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from '../../scripts/build/bundle.mjs';
import { project } from './installed.js';

const source = bundle('check/paste/index.ts', { format: 'esm', platform: 'node', external: ['px-hmac'] });

export const { readPaste, PasteError } = await import(
  pathToFileURL(join(project({ 'reader.mjs': source }), 'reader.mjs'))
);

/** What is signed, and the header, in a form that is easy to compare. */
export const essence = ({ method, url, target = url, body, signatures, headers }) => ({
  method,
  target: target.replace(/^https?:\/\/[^/]*/, ''),
  body: Buffer.from(body).toString('latin1'),
  signature: signatures ? signatures.join(', ') : (headers['x-px-request-id'] ?? ''),
});
