// Finds where a curl command ends, and strips its line prefixes. Strings hold one byte per character.

import { exactText, fromByteString } from '../../shared/text.js';
import { type Call, PasteError, type Read } from './call.js';
import { isFromBrowserForCmd } from './cmd.js';
import { linesOf, prefixStripperFor, type Start, type StripPrefix } from './lines.js';
import { callsIn, shellOf } from './shells.js';

const LONGEST_COMMAND = 1024 * 1024;

/** The continuation prompts of bash, zsh, PowerShell and cmd. */
const CONTINUATION_PROMPT = /(?<=\n)(?:(?:d?quote)?>{1,2}|More\?)(?: |(?=\r?\n))/g;
/** A line that starts with a curl option continues the command, even if the \ above it was lost. */
const OPTION = /^[ \t]*(?:-[HdX][ '"]|--(?:header|data|json|request|url)\b)/;

export function readCommand(text: string, { at, linePrefix }: Start): Read {
  const [first, next] = linesOf(text, at);
  const above = text.slice(Math.max(0, at - linePrefix.length - 40), at - linePrefix.length);
  const shell = shellOf(linePrefix, above);
  const isCmd = shell === 'cmd' || isFromBrowserForCmd(first?.text.slice(0, 2000) ?? '');
  const { lines, bare, end } = linesOfCommand(
    text,
    { at, linePrefix },
    prefixStripperFor(linePrefix, next?.text ?? ''),
    isCmd,
  );
  // Try each form, because indentation or an apparent prompt may really be part of the body.
  const forms = new Set([bare, bare.replace(CONTINUATION_PROMPT, ''), ...(linePrefix.trim() ? [] : [lines])]);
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
    const others = read.flatMap((each) => (each === calls ? [] : (each[index]?.interpretations ?? [])));
    const isBare = call.signatures.length === 0 && !call.misnamed && call.interpretations[0].body.length === 0;
    const isTitle = isBare && /(\w |`)$/.test(linePrefix);
    return { ...call, isTitle, interpretations: [...call.interpretations, ...others] };
  };
  return { calls: calls.map(withOthers), end };
}

function asText(bytes: string): string {
  const text = exactText(fromByteString(bytes));
  if (text === undefined) throw new PasteError('The command is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  return text;
}

/**
 * A command continues while a quote is open or a line ends with \, ^ or `. `bare` is `lines` without the line prefixes.
 */
function linesOfCommand(
  text: string,
  { at, linePrefix }: Start,
  stripPrefix: StripPrefix,
  isCmd: boolean,
): { lines: string; bare: string; end: number } {
  const command = new Continuation(isCmd);
  let [bare, end, emptyLines] = ['', at, ''];
  for (const each of linesOf(text, at, limitOf(text, { at, linePrefix }))) {
    const line = end === at ? each.text : (stripPrefix(each.text) ?? each.text);
    if (command.continues || OPTION.test(line)) {
      if (each.end - at > LONGEST_COMMAND) throw new PasteError('A command may have at most 1 MiB. Use a HAR file.');
      bare += emptyLines + line;
      [emptyLines, end] = ['', each.end];
      command.add(line);
    } else if (!line.trim() && emptyLines.length < 80) emptyLines += line;
    else break;
  }
  return { lines: text.slice(at, end), bare, end };
}

/** A command in Markdown's inline code ends at the closing backtick. */
function limitOf(text: string, { at, linePrefix }: Start): number {
  const length = linePrefix.endsWith('`') ? text.slice(at, at + LONGEST_COMMAND).indexOf('`') : -1;
  return length < 0 ? text.length : at + length;
}

/** Tracks whether a command continues on the next line. */
class Continuation {
  continues = true;
  private quote = '';
  private lastLine = '';
  private readonly isCmd: boolean;

  constructor(isCmd: boolean) {
    this.isCmd = isCmd;
  }

  add(line: string): void {
    // In cmd, a caret at the end of a line also escapes the next line end.
    const isEscaped = this.isCmd && /\^\r?\n$/.test(this.lastLine.slice(-3)) && /^\r?\n$/.test(line);
    this.quote = this.isCmd ? '' : quoteAfter(line, this.quote);
    this.continues = this.quote !== '' || isEscaped || /(?:\\|\^| `)[ \t]{0,80}\r?\n$/.test(line.slice(-84));
    this.lastLine = line;
  }
}

/** The quote that is still open after a line, as bash sees it: ', ", $' or the empty string. */
function quoteAfter(line: string, before: string): string {
  let quote = before;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === '\\' && quote !== "'") at++;
    else if (quote) quote = line[at] === quote.at(-1) ? '' : quote;
    else if (line.startsWith(' #', at)) break;
    else quote = quoteOpenedAt(line, at);
  }
  return quote;
}

function quoteOpenedAt(line: string, at: number): string {
  if (line[at] === '"') return '"';
  if (line[at] !== "'") return '';
  return line[at - 1] === '$' && line[at - 2] !== '\\' ? "$'" : "'";
}
