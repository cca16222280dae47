// One curl command: where it ends, and what each shell that it may have been typed in would have sent.

import { exactText, fromByteString } from '../text.js';
import { bashCommands } from './bash.js';
import { type Call, PASTE_THE_WIRE, PasteError, type Read, type Reading } from './call.js';
import { cmdCommands, isForCmd, isFromBrowserForCmd } from './cmd.js';
import { readCurl } from './curl.js';
import { linesOf, type Margin, marginOf, type Start } from './lines.js';
import { powerShellWords, windowsPowerShellWords } from './powershell.js';

const LONGEST_COMMAND = 1024 * 1024;

const POWERSHELL_PROMPT = /\bPS(?: [^>]*)?> ?(?:& )?\S*$/;
const CMD_PROMPT = /\b[A-Z]:\\[^>]*> ?\S*$/;
/** What bash, zsh, PowerShell and cmd show while a command goes on. */
const SECOND_PROMPT = /(?<=\n)(?:(?:d?quote)?>{1,2}|More\?)(?: |(?=\r?\n))/g;
/** The start of a line that belongs to the command above, whose last \ was lost. */
const OPTION = /^[ \t]*(?:-[HdX][ '"]|--(?:header|data|json|request|url)\b)/;

const IN_CMD = `cmd keeps single quotes as part of a word, and drops the double quotes between them, so curl did not send what this shows. Put the body in a file, and send that with --data-binary @FILE. To check what went out: ${PASTE_THE_WIRE}`;
const IN_POWERSHELL = `Windows PowerShell strips the double quotes inside an argument, and PowerShell 7.3 keeps them, so there is no telling what curl sent. Put the body in a file, and send that with --data-binary '@FILE'. To check what went out: ${PASTE_THE_WIRE}`;
const TABS_LOST = "A browser's copy for cmd has a space in place of each tab. Its copy for bash keeps them.";

export function readCommand(text: string, { at, lead }: Start): Read {
  const [, next] = linesOf(text, at);
  const { lines, bare, end } = linesOfCommand(text, { at, lead }, marginOf(lead, next?.text ?? ''));
  // Indentation, or what looks like a prompt, may be a part of the body after all.
  const forms = new Set([bare, bare.replace(SECOND_PROMPT, ''), ...(lead.trim() ? [] : [lines])]);
  const isAfterCrlf = at > lead.length && text.startsWith('\r\n', at - lead.length - 2);
  const errors: unknown[] = [];
  const read = [...forms].flatMap((form) => {
    try {
      return [callsIn(asText(form), lead, isAfterCrlf)];
    } catch (error) {
      errors.push(error);
      return [];
    }
  });
  const calls = read.find((each) => each.some(({ signatures }) => signatures.length > 0)) ?? read[0];
  if (!calls) throw errors.at(Math.min(1, errors.length - 1));
  const withOthers = (call: Call, index: number): Call => {
    const others = read.flatMap((each) => (each === calls ? [] : (each[index]?.readings ?? [])));
    const isTitle = call.signatures.length === 0 && !call.misnamed && /(\w |`)$/.test(lead);
    return { ...call, isTitle, readings: [...call.readings, ...others] };
  };
  return { calls: calls.map(withOthers), end };
}

function asText(bytes: string): string {
  const text = exactText(fromByteString(bytes));
  if (text === undefined) throw new PasteError('The command is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  return text;
}

/** It goes on while a quote is open, or a line ends with the mark for that. `bare` is the same without the prefix. */
function linesOfCommand(
  text: string,
  { at, lead }: Start,
  margin: Margin,
): { lines: string; bare: string; end: number } {
  const firstLine = text.slice(at, at + 2000);
  const isCmd =
    isFromBrowserForCmd(firstLine.replace(/\n.*/s, '')) || (CMD_PROMPT.test(lead) && !POWERSHELL_PROMPT.test(lead));
  const inlineEnd = /(?<!`)`$/.test(lead) ? text.slice(at, at + LONGEST_COMMAND).search(/`/) : -1;
  let [bare, end, quote, goesOn, gap] = ['', at, '', true, ''];
  for (const each of linesOf(text, at, inlineEnd < 0 ? text.length : at + inlineEnd)) {
    const line = each.end - each.text.length === at ? each.text : (margin(each.text) ?? each.text);
    if (each.end - at > LONGEST_COMMAND && (goesOn || OPTION.test(line)))
      throw new PasteError('A command may have at most 1 MiB. Use a HAR file.');
    if (!goesOn && !line.trim() && gap.length < 80) {
      gap += line;
      continue;
    }
    if (!goesOn && !OPTION.test(line)) break;
    // In cmd, a caret at a line's end makes text of the next line end too.
    const isEscaped: boolean = isCmd && /\^\r?\n$/.test(bare.slice(-3)) && /^\r?\n$/.test(line);
    bare += gap + line;
    [gap, end, quote] = ['', each.end, isCmd ? '' : quoteAfter(line, quote)];
    goesOn = quote !== '' || isEscaped || /(?:\\|\^| `)[ \t]{0,80}\r?\n$/.test(line.slice(-84));
  }
  return { lines: text.slice(at, end), bare, end };
}

/** The quote that is open after a line, as bash sees it: ', ", $' or none. */
function quoteAfter(line: string, before: string): string {
  let quote = before;
  for (let at = 0; at < line.length; at++) {
    const mark = line[at];
    if (mark === '\\' && quote !== "'") at++;
    else if (quote) quote = mark === quote.at(-1) ? '' : quote;
    else if (mark === '#' && line[at - 1] === ' ') break;
    else if (mark === '"' || mark === "'")
      quote = mark === "'" && line[at - 1] === '$' && line[at - 2] !== '\\' ? "$'" : mark;
  }
  return quote;
}

function callsIn(pasted: string, lead: string, isAfterCrlf: boolean): Call[] {
  // Windows turns each line end into CRLF, in its clipboard and its editors. Between words, that shows.
  const wasConverted = isAfterCrlf || /[\\^`]\r\n|\r\n[ \t]{0,80}$/.test(pasted);
  const text = wasConverted ? pasted.replaceAll('\r\n', '\n') : pasted;
  // In $'…' a line end is an escape, which copying leaves alone.
  const hidesLineEnds = isFromBrowserForCmd(text) || (wasConverted && !text.includes(" $'"));
  const isAllCrlf = text.includes('\r\n') && !/(?<!\r)\n/.test(text);
  const lineEnds = hidesLineEnds ? 'hidden' : isAllCrlf ? 'unsure' : 'kept';
  const toCalls = (commands: string[][]): Call[] => curlsIn(commands).map((words) => readCurl(words, lineEnds));

  const hasSingleQuotes = /(?:^|\s)'/.test(text.replace(/"[^"]*"/g, '""')) && !isFromBrowserForCmd(text);
  const isAtCmd = CMD_PROMPT.test(lead) || /^[^\n]* \^\n/.test(text);
  const isOnWindows = /^curl\.exe/i.test(text) && !/[$%#] \S*$/.test(lead);
  const inCmd = (): Call[] => toCalls(cmdCommands(text));
  if (POWERSHELL_PROMPT.test(lead) || /^[^\n]* `\n/.test(text) || (isOnWindows && hasSingleQuotes && !isAtCmd)) {
    const words = powerShellWords(text);
    const older = (): Call[] => toCalls([windowsPowerShellWords(words)]);
    const calls = inDoubt(toCalls([words]), older, IN_POWERSHELL);
    // With no prompt it may be cmd too, unless that could not have sent it.
    return lead.trim() || !attempt(inCmd) ? calls : inDoubt(calls, inCmd, IN_CMD);
  }
  if (isAtCmd && hasSingleQuotes) return inDoubt(toCalls(bashCommands(text.replace(/ \^\n/g, ' \\\n'))), inCmd, IN_CMD);
  if (!isAtCmd && !isForCmd(text)) return toCalls(bashCommands(text));
  const losesTabs = (call: Call): boolean => isFromBrowserForCmd(text) && call.readings[0].body.includes(0x20);
  return inCmd().map((call) => (losesTabs(call) ? { ...call, losses: [...(call.losses ?? []), TABS_LOST] } : call));
}

function attempt(read: () => Call[]): Call[] | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof PasteError) return undefined;
    throw error;
  }
}

/** The calls as they were meant. Where another shell would have sent something else, a match proves nothing. */
function inDoubt(meant: Call[], readOther: () => Call[], doubt: string): Call[] {
  const others = attempt(readOther);
  const essence = (call: Call | undefined): string =>
    JSON.stringify([call?.url, call?.signatures, call?.readings[0].body.join()]);
  return meant.map((call, index) => {
    const other = others?.[index];
    if (essence(other) === essence(call)) return call;
    const doubted = (reading: Reading): Reading => ({ doubt, ...reading });
    const [first, ...rest] = [...call.readings, ...(other?.readings ?? [])];
    return {
      ...call,
      readings: [doubted(first ?? call.readings[0]), ...rest.map(doubted)],
      unseen: call.unseen ?? doubt,
    };
  });
}

/** The arguments of each. */
function curlsIn(commands: string[][]): string[][] {
  if (commands.some(([name = '']) => /^-|^[\w.[\]%]+=/.test(name))) {
    throw new PasteError(
      'Part of it stands outside the command. Look for an & outside quotes, or a line that does not end with \\ (^ in cmd).',
    );
  }
  return commands.filter(([name = '']) => /(^|[/\\])curl(\.exe)?$/i.test(name)).map((words) => words.slice(1));
}
