// Splits cmd.exe commands into arguments. No library parses this syntax.

import { SHELL_EXPANSION } from './bash.js';
import { PasteError } from './call.js';

/** Matches %NAME%, unless both % signs start a percent-escape in a URL. */
const VARIABLE = /%(?![\da-f]{2}\w{0,80}%[\da-f]{2})[a-z_]\w{0,80}%/gi;

/** Chrome and Firefox put a caret before every quote. */
export const isFromBrowserForCmd = (text: string): boolean => /^[^'"]*\s\^"/.test(text);

export function isForCmd(text: string): boolean {
  const mayBeEither = !text.includes("'") && !text.includes('\\\n');
  return isFromBrowserForCmd(text) || (mayBeEither && (/^curl\.exe/i.test(text) || text.search(VARIABLE) >= 0));
}

/** Commands from browsers and Postman are parsed as the tool intended, since neither escapes fully for cmd.exe. */
export function cmdCommands(text: string): string[][] {
  if (isFromBrowserForCmd(text)) return split(text, (word) => word.replace(/\\([\\"])|"/g, '$1'));
  const toWord = (written: string): string => unquote(written).replace(VARIABLE, SHELL_EXPANSION);
  if (!/^curl (--silent |-s )?(--location|-L) /.test(text)) return split(text, toWord);
  // Postman escapes for bash even here, and takes a quote after a backslash for plain text, which cmd.exe does not.
  return split(text, (word) => toWord(word.replace(/\\([$`!#])/g, '$1')), /"(?:\\.|[^"\\])*"?/);
}

/**
 * Outside quotes, cmd.exe treats ^ as an escape and ends a command at & | < > or a newline.
 * curl.exe then splits the arguments.
 */
function split(text: string, toWord: (written: string) => string, quoted = /"[^"]*"?/): string[][] {
  const END = '\0';
  const syntax = new RegExp(`(${quoted.source})|\\^\\n?(.?)|\\d?[<>][^&|\\n]*|[&|\\n]`, 'gs');
  const lines = text.replace(syntax, (_, inQuotes, escaped) => inQuotes ?? escaped ?? END).split(END);
  return lines.map((line) =>
    Array.from(line.matchAll(/(?:\\[\\"]|"(?:\\.|[^"\\])*"?|[^ \t\n"])+/gs), ([written]) => {
      if (written.replace(/\\[\\"]|[^"]/g, '').length % 2) {
        throw new PasteError('The command is not whole. Look for a quote that is not closed, or an & outside quotes.');
      }
      return toWord(written);
    }),
  );
}

/** The rules of Microsoft's C library: backslashes count only before a quote, and "" inside quotes is one quote. */
export function unquote(written: string): string {
  let isInside = false;
  return written.replace(/(\\+)("*)|"+/g, (run, slashes = '', following = run) => {
    if (!following) return run;
    let word = '\\'.repeat(slashes.length >> 1) + '"'.repeat(slashes.length % 2);
    for (let quotes = following.length - (slashes.length % 2); quotes > 0; quotes--) {
      if (isInside && quotes > 1) {
        word += '"';
        quotes--;
      } else isInside = !isInside;
    }
    return word;
  });
}
