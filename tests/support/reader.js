// The checker of pastes, which the package has only inside its command line and its page. Thousands of cases need it bare.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from '../../scripts/build/bundle.mjs';
import { project } from './installed.js';
import { SECRET } from './oracle.js';

function load(entry) {
  const source = bundle(entry, { format: 'esm', platform: 'node', external: ['px-hmac'] });
  return import(pathToFileURL(join(project({ 'bare.mjs': source }), 'bare.mjs')));
}

export const { parseTime, readPaste, PasteError, review } = await load('checker/index.ts');

/** What is signed, and the header, in a form that is easy to compare. Of a call, it takes the likeliest reading. */
export const essence = ({
  method,
  url,
  target = url,
  interpretations,
  body = interpretations[0].body,
  signatures,
  headers,
}) => ({
  method,
  target: target.replace(/^https?:\/\/[^/]*/, ''),
  body: Buffer.from(body).toString('latin1'),
  signature: signatures ? signatures.join(', ') : (headers['x-px-request-id'] ?? ''),
});

/** `verdict` is "valid", the causes' codes or "none", for each call. `words` is all that the reader is told. */
export function check(paste, options = {}) {
  const now = options.now && parseTime(`${options.now}`);
  try {
    const reports = review(SECRET, readPaste(paste), { ...options, now }).reports.sort(
      (one, other) => one.place - other.place,
    );
    const verdictOf = ({ causes }) => causes.map(({ code }) => code.replace(/^not_checked/, 'none')).join() || 'valid';
    const words = reports.flatMap(({ causes, notes }) => [...causes.map(({ message }) => message), ...notes]);
    return { verdict: reports.map(verdictOf).join(' '), words: words.join(' ') };
  } catch (error) {
    if (error instanceof PasteError) return { verdict: 'none', words: error.message };
    throw error;
  }
}
