// One curl command: where it ends, and what stands in front of its lines. Here a character is a byte.

import { exactText, fromByteString } from '../text.js';
import { type Call, PasteError, type Read } from './call.js';
import { isFromBrowserForCmd } from './cmd.js';
import { linesOf, type Margin, marginOf, type Start } from './lines.js';
import { callsIn, shellOf } from './shells.js';

const LONGEST_COMMAND = 1024 * 1024;

/** What bash, zsh, PowerShell and cmd show while a command goes on. */
const SECOND_PROMPT = /(?<=\n)(?:(?:d?quote)?>{1,2}|More\?)(?: |(?=\r?\n))/g;
/** The start of a line that belongs to the command above, whose last \ was lost. */
const OPTION = /^[ \t]*(?:-[HdX][ '"]|--(?:header|data|json|request|url)\b)/;

export function readCommand(text: string, { at, lead }: Start): Read {
  const [first, next] = linesOf(text, at);
  const above = text.slice(Math.max(0, at - lead.length - 40), at - lead.length);
  const shell = shellOf(lead, above);
  const isCmd = shell === 'cmd' || isFromBrowserForCmd(first?.text.slice(0, 2000) ?? '');
  const { lines, bare, end } = linesOfCommand(text, { at, lead }, marginOf(lead, next?.text ?? ''), isCmd);
  // Indentation, or what looks like a prompt, may be a part of the body after all.
  const forms = new Set([bare, bare.replace(SECOND_PROMPT, ''), ...(lead.trim() ? [] : [lines])]);
  const errors: unknown[] = [];
  const read = [...forms].flatMap((form) => {
    try {
      return [callsIn(asText(form), shell, above.endsWith('\r\n'))];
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
  isCmd: boolean,
): { lines: string; bare: string; end: number } {
  const inlineEnd = lead.endsWith('`') ? text.slice(at, at + LONGEST_COMMAND).search(/`/) : -1;
  let [bare, last, end, quote, goesOn, gap] = ['', '', at, '', true, ''];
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
    const isEscaped: boolean = isCmd && /\^\r?\n$/.test(last.slice(-3)) && /^\r?\n$/.test(line);
    bare += gap + line;
    [gap, last, end, quote] = ['', line, each.end, isCmd ? '' : quoteAfter(line, quote)];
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
