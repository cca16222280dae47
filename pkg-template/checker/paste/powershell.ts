// Splits a PowerShell command into the arguments that curl.exe gets. No library parses this syntax.

import { SHELL_EXPANSION } from './bash.js';
import { PasteError } from './call.js';
import { unquote } from './cmd.js';

const PIECE = /'([^']*(?:''[^']*)*)'|"([^"`]*(?:(?:`.|"")[^"`]*)*)"|([^\s'"]+)|(\s+)|./gs;

/** Follows PowerShell 7.3 and later, which pass each argument on unchanged. */
export function powerShellWords(command: string): string[] {
  const words = [''];
  for (const [, single, double, bare, space] of command.trim().replace(/ `\n/g, ' ').matchAll(PIECE)) {
    if (bare && /^[|;>]|^\d>/.test(bare) && !words.at(-1)) return words.slice(0, -1);
    const piece =
      single?.replaceAll("''", "'") ??
      double?.replace(/[`"]"|(`.|\$[\w{(])/gs, (_, other) => (other ? SHELL_EXPANSION : '"')) ??
      bare?.replace(/[`$&|;(){},]|^@/g, SHELL_EXPANSION);
    if (space) words.push('');
    else if (piece === undefined)
      throw new PasteError('The PowerShell command is not whole. Look for a quote that is not closed.');
    else words.push(words.pop() + piece);
  }
  if (words.includes('--%'))
    throw new PasteError('After --%, PowerShell reads a command as cmd does. Paste it without --% and the prompt.');
  return words;
}

/** Before 7.3, PowerShell does not escape the quotes inside an argument, so curl.exe treats them as delimiters. */
export function windowsPowerShellWords(words: string[]): string[] {
  return words.map((word) => unquote(/\s/.test(word) ? `"${word}"` : word));
}
