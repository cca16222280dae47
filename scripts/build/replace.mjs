import { Failure } from '../shell.mjs';

/**
 * As `text.replace`, but the build fails if nothing matches.
 * @param {string} text
 * @param {RegExp} pattern
 * @param {string | ((match: string, ...groups: string[]) => string)} replacement
 */
export function replace(text, pattern, replacement) {
  if (text.search(pattern) < 0)
    throw new Failure(`a text that the build edits has changed: nothing matches ${pattern}.`);
  return text.replace(pattern, /** @type {string} */ (replacement));
}
