// The words that PowerShell passes to curl.exe. No library reads these.

import { FILLED_IN } from './bash.js';
import { PasteError } from './call.js';
import { unquote } from './cmd.js';

const PIECE = /'([^']*(?:''[^']*)*)'|"([^"`]*(?:(?:`.|"")[^"`]*)*)"|([^\s'"]+)|(\s+)|./gs;

/** As from version 7.3, which passes each word on as it is. */
export function powerShellWords(command: string): string[] {
  const words = [''];
  for (const [, single, double, bare, space] of command.trim().replace(/ `\n/g, ' ').matchAll(PIECE)) {
    if (bare && /^[|;>]|^\d>/.test(bare) && !words.at(-1)) return words.slice(0, -1);
    const piece =
      single?.replaceAll("''", "'") ??
      double?.replace(/[`"]"|(`.|\$[\w{(])/gs, (_, other) => (other ? FILLED_IN : '"')) ??
      bare?.replace(/[`$&|;(){},]|^@/g, FILLED_IN);
    if (space) words.push('');
    else if (piece === undefined)
      throw new PasteError('The PowerShell command is not whole. Look for a quote that is not closed.');
    else words.push(words.pop() + piece);
  }
  if (words.includes('--%'))
    throw new PasteError('After --%, PowerShell reads a command as cmd does. Paste it without --% and the prompt.');
  return words;
}

/** Older versions do not escape the quotes inside a word, so curl.exe takes them for its own. */
export function windowsPowerShellWords(words: string[]): string[] {
  return words.map((word) => unquote(/\s/.test(word) ? `"${word}"` : word));
}
