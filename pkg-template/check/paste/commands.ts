// Finds the curl commands in a paste, whichever shell they were written for.

import { bashCommands } from './bash.js';
import { type Call, PasteError } from './call.js';
import { cmdCommands, isForCmd, isFromBrowserForCmd } from './cmd.js';
import { readCurl } from './curl.js';

/** At the start of a line or after another command, with or without a prompt. */
export const STARTS_CURL = /(^|[|&;>$%] ?)[ \t]{0,80}([\w:/\\]{0,80}[/\\])?curl(\.exe)?\s/im;

const LONGEST_COMMAND = 1024 * 1024;
const PROMPT = /^([$%>] |(PS )?[A-Z]:\\[^>\n]*> ?|[\w.-]+@[^\n'"$%#]{1,200}[$%#] )/;
const TABS_LOST = "A browser's copy for cmd has a space in place of each tab. Its copy for bash keeps them.";

export function readCommands(pasted: string): Call[] {
  if (pasted.length > LONGEST_COMMAND) throw new PasteError('A command may have at most 1 MiB. Use a HAR file.');
  // Windows turns each line end into CRLF, in its clipboard and its editors. Between words, that shows.
  const wasConverted = /[\\^`]\r\n|\r\n[ \t]*$/.test(pasted);
  const text = (wasConverted ? pasted.replaceAll('\r\n', '\n') : pasted).replace(PROMPT, '');
  // In $'…' a line end is an escape, which copying leaves alone.
  const hidesLineEnds = isFromBrowserForCmd(text) || (wasConverted && !text.includes(" $'"));

  const commands = wordsOf(text);
  if (commands.some(([name = '']) => /^-|^[\w.[\]%]+=/.test(name))) {
    throw new PasteError(
      'Part of it stands outside the command. Look for an & outside quotes, or a line that does not end with \\ (^ in cmd).',
    );
  }
  const curls = commands.filter(([name = '']) => /(^|[/\\])curl(\.exe)?$/i.test(name));
  if (curls.length === 0) throw new PasteError('The curl command is inside something else. Paste it alone.');
  return curls.map((words) => {
    const call = readCurl(words.slice(1), hidesLineEnds);
    if (isFromBrowserForCmd(text) && call.body.includes(0x20)) call.losses?.push(TABS_LOST);
    return call;
  });
}

function wordsOf(text: string): string[][] {
  // Postman keeps bash's single quotes when it is told to end lines as cmd or PowerShell does.
  if (/^[^'"\n]*'[^\n]*' [\^`]\n/.test(text)) return bashCommands(text.replace(/' [\^`]\n(?=[ \t]*-)/g, "' \\\n"));
  if (/^[^\n]* `\n/.test(text)) throw new PasteError('This is for PowerShell. Copy the command for bash instead.');
  return isForCmd(text) ? cmdCommands(text) : bashCommands(text);
}
