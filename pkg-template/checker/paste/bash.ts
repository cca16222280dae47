// Splits a bash script into the arguments that bash would pass to each command.

import { type Command, parse, type Statement, type Word, type WordPart } from 'unbash';
import { PasteError } from './call.js';

/** Raw bytes 0x80 to 0xFF from $'…' are stored as U+DC80 to U+DCFF. Valid text has no lone surrogates. */
export const RAW_BYTE = /[\udc80-\udcff]/gu;

/** Placeholder for a shell expansion, such as $BODY. A real argument cannot contain NUL. */
export const SHELL_EXPANSION = '\0';

/** An escape, or a quoted part with its closing quote. */
export const QUOTED = /\$'(?:\\.|[^'\\])*'|\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs;

const MAX_NESTING = 32;
/** What may follow a command that is part of a longer script, as in `$(curl …)`, `if curl …; then` or `curl … &&`. */
const REST_OF_SCRIPT = /^(?:[\s;&|)}]|\b(?:done|fi)\b){1,80}(?:(?:#|(?:then|do)\b(?!.*curl)).*\s*)?$/;

/** Requires an option or a URL after "curl", so that `echo "curl failed"` does not match. */
const hasApiCurl = (text: string): boolean =>
  /\bcurl\s+(?:[-'"$\\]|[\w-]{1,80}[.:/]\S)/.test(text) && /\/api\/v1|px-request-id/i.test(text);

export function bashCommands(text: string): string[][] {
  const refuse = (at: number, what: string): never => {
    throw new PasteError(`Line ${text.slice(0, at).split('\n').length} of the command ${what}`);
  };

  const textOf = (part: Word | WordPart): string => {
    switch (part.type) {
      case 'Word':
        if (/^(\w+=([^'"\\]*:)?)?~/.test(part.text)) return SHELL_EXPANSION;
        return part.parts?.map(textOf).join('') ?? part.value;
      case 'DoubleQuoted':
        return part.parts.map(textOf).join('');
      // bash leaves a glob unchanged if it matches no file, and a URL never matches a file.
      case 'Glob':
        return part.parts?.every(({ type }) => type === 'Literal') === false
          ? refuse(part.pos, 'has [ ] outside quotes. Put that word in single quotes.')
          : part.value;
      case 'Literal':
      case 'SingleQuoted':
        return part.value;
      case 'AnsiCQuoted':
        return keepingBytes(part.text) ?? part.value;
      default:
        return SHELL_EXPANSION;
    }
  };

  // The parser rescans the remaining text for each unclosed $(, <( or >(, which could take minutes.
  let open = 0;
  for (const { 0: bracket, index } of text.matchAll(/[$<>]\(|\)/g)) {
    open = Math.max(0, open + (bracket === ')' ? -1 : 1));
    if (open > MAX_NESTING) refuse(index, `has over ${MAX_NESTING} of $( inside one another. Use a HAR file.`);
  }

  const { commands, errors } = parse(text);
  const end = commands.at(-1)?.end ?? 0;
  if (errors?.[0] && !(errors[0].pos >= end && REST_OF_SCRIPT.test(text.slice(end))))
    refuse(errors[0].pos, 'is not whole. Look for a quote that is not closed, or a curly quote.');
  const cutShort = commands.slice(0, -1).find(({ background }) => background);
  if (cutShort) refuse(cutShort.end, 'has & outside quotes, which ends the command there. Put the URL in quotes.');

  const hidden = commands.flatMap(partsOf).find((part) => !isCurl(part) && hasApiCurl(text.slice(part.pos, part.end)));
  if (hidden) refuse(hidden.pos, 'runs curl in a loop, a subshell or another program. Paste the curl commands alone.');

  return commands.flatMap(simpleCommands).map(({ name, args }) => {
    // Only curl's arguments need to be known.
    if (!name || !/curl/i.test(name.value)) return [name?.value ?? ''];
    return [name.value, ...args.map((word) => (word.type === 'Word' ? textOf(word) : word.text))];
  });
}

/** Splits pipelines and && lists. Loops and subshells stay whole. */
function partsOf(node: Statement | Statement['command']): Statement['command'][] {
  if (node.type === 'Statement') return partsOf(node.command);
  return node.type === 'Pipeline' || node.type === 'AndOr' ? node.commands.flatMap(partsOf) : [node];
}

const simpleCommands = (node: Statement): Command[] => partsOf(node).filter((part) => part.type === 'Command');
const isCurl = (part: Statement['command']): boolean => part.type === 'Command' && /curl/i.test(part.name?.value ?? '');

/** Decodes $'…' and keeps its raw bytes, which the parser would turn into U+FFFD. Undefined if it has no raw bytes. */
function keepingBytes(quoted: string): string | undefined {
  const withRawBytes = quoted.replace(/\\(?:x([89a-fA-F][\da-fA-F])|([23][0-7]{2})|.)/gs, (same, hex, octal) =>
    hex || octal ? String.fromCharCode(0xdc00 + (hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8))) : same,
  );
  return withRawBytes === quoted ? undefined : parse(withRawBytes).commands.flatMap(simpleCommands)[0]?.name?.value;
}
