// Finds where a curl command ends, and strips its line prefixes. Strings hold one byte per character.

import { QUOTED } from './bash.js';
import { asText, attempt, type Call, PasteError, type Read } from './call.js';
import { isFromBrowserForCmd } from './cmd.js';
import { linesOf, prefixStripperFor, type Start } from './lines.js';
import { callsIn, shellOf } from './shells.js';

const LONGEST_COMMAND = 1024 * 1024;

/** The continuation prompts of bash, zsh, PowerShell and cmd. */
const CONTINUATION_PROMPT = /(?<=\n)(?:(?:d?quote)?>{1,2}|More\?)(?: |(?=\r?\n))/g;
/** A line that starts with a curl option continues the command, even if the \ above it was lost. */
const OPTION = /^[ \t]*(?:-[HdX][ '"]|--(?:header|data|json|request|url)\b)/;
/** Skips closed quotes and a comment. The group captures a quote that is still open, as bash sees it: ', " or $'. */
const UP_TO_OPEN_QUOTE = new RegExp(String.raw`${QUOTED.source}| #.*|(\$?'|").*`, 'gs');

export function readCommand(text: string, start: Start): Read {
  const { at, linePrefix } = start;
  const [first] = linesOf(text, at);
  const above = text.slice(Math.max(0, at - linePrefix.length - 40), at - linePrefix.length);
  const shell = shellOf(linePrefix, above);
  const isCmd = shell === 'cmd' || isFromBrowserForCmd(first?.text.slice(0, 2000) ?? '');
  const { lines, bare, end } = linesOfCommand(text, start, isCmd);
  // Try each form, because indentation or an apparent prompt may really be part of the body.
  const forms = new Set([bare, bare.replace(CONTINUATION_PROMPT, ''), ...(linePrefix.trim() ? [] : [lines])]);
  const results = [...forms].map((form) => attempt(() => callsIn(asText(form), shell, above.endsWith('\r\n'))));
  const read = results.filter((result) => Array.isArray(result));
  const calls = read.find((each) => each.some(({ signatures }) => signatures.length > 0)) ?? read[0];
  if (!calls) throw results[1] ?? results[0];
  const withOthers = (call: Call, index: number): Call => {
    const others = read.flatMap((each) => (each === calls ? [] : (each[index]?.interpretations ?? [])));
    const isBare = call.signatures.length === 0 && !call.misnamed && call.interpretations[0].body.length === 0;
    const isTitle = isBare && /(\w |`)$/.test(linePrefix);
    return { ...call, isTitle, interpretations: [...call.interpretations, ...others] };
  };
  return { calls: calls.map(withOthers), end };
}

/** A command continues while a quote is open or a line ends with \, ^ or `. `bare` is `lines` without line prefixes. */
function linesOfCommand(text: string, start: Start, isCmd: boolean): { lines: string; bare: string; end: number } {
  const { at, linePrefix } = start;
  const [, next] = linesOf(text, at);
  const stripPrefix = prefixStripperFor(linePrefix, next?.text ?? '');
  const continuesAfter = continuationTracker(isCmd);
  let [bare, end, emptyLines, continues] = ['', at, '', true];
  for (const each of linesOf(text, at, limitOf(text, start))) {
    const line = end === at ? each.text : (stripPrefix(each.text) ?? each.text);
    if (continues || OPTION.test(line)) {
      if (each.end - at > LONGEST_COMMAND) throw new PasteError('A command may have at most 1 MiB. Use a HAR file.');
      bare += emptyLines + line;
      [emptyLines, end, continues] = ['', each.end, continuesAfter(line)];
    } else if (!line.trim() && emptyLines.length < 80) emptyLines += line;
    else break;
  }
  return { lines: text.slice(at, end), bare, end };
}

/** A command in Markdown's inline code ends at the closing backtick, and one in "$(…)" at the closing bracket. */
function limitOf(text: string, { at, linePrefix }: Start): number {
  const closer = linePrefix.endsWith('`') ? /`/ : linePrefix.endsWith('"$(') && /\)"\r?$/m;
  const length = closer ? text.slice(at, at + LONGEST_COMMAND).search(closer) : -1;
  return length < 0 ? text.length : at + length;
}

/** The returned function takes each line of a command in turn, and says whether the command continues after it. */
function continuationTracker(isCmd: boolean): (line: string) => boolean {
  let [openQuote, tail] = ['', ''];
  return (line) => {
    tail = (tail + line).slice(-84);
    if (!isCmd) openQuote = [...(openQuote + line).matchAll(UP_TO_OPEN_QUOTE)].at(-1)?.[1] ?? '';
    // In cmd, a caret at the end of a line also escapes the next line end.
    return openQuote !== '' || /(?:\\|\^| `)[ \t]{0,80}\r?\n$/.test(tail) || (isCmd && /\^\r?\n\r?\n$/.test(tail));
  };
}
