// Turns a statement of Paytronix's script into a comment where it stands, and back again.

import { eventsOf, sourceOf } from './events.js';
import { parseScript } from './syntax.js';
import type { Place } from './walk.js';

const PREFIX = ' px-hmac turned this off: ';

/**
 * An added backslash keeps the text from ending the comment, and keeps a search for the HMAC call from finding it.
 * The semicolon keeps the statements around the comment apart.
 */
export function asComment(statement: string): string {
  return `/*${PREFIX}${statement.replace(/([*.]\\*)(?=\/|Hmac)/g, '$1\\')} */;`;
}

export const hasCommentedOut = (source: string): boolean => source.includes(`/*${PREFIX}`);
export const hasScriptTurnedOff = ({ item }: Place): boolean => eventsOf(item).map(sourceOf).some(hasCommentedOut);

/** Undefined if the script does not compile, as it is or with the statements back in it. */
export function uncommented(source: string): string | undefined {
  const comments = parseScript(source)?.comments.filter(
    ({ type, value }) => type === 'Block' && value.startsWith(PREFIX),
  );
  const restored = comments?.reduceRight((text, { value, start, end }) => {
    const statement = value.slice(PREFIX.length, -1).replace(/([*.]\\*)\\(?=\/|Hmac)/g, '$1');
    return text.slice(0, start) + statement + text.slice(end).replace(/^;/, '');
  }, source);
  return restored !== undefined && parseScript(restored) ? restored : undefined;
}
