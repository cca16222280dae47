// The words that bash would pass to each command.

import { type Command, parse, type Statement, type Word, type WordPart } from 'unbash';
import { PasteError } from './call.js';

/** In a word, U+DC80 to U+DCFF stand for the bytes from 0x80 up that $'…' can name. No text has them alone. */
export const RAW_BYTE = /[\udc80-\udcff]/gu;

/** Stands in a word for what a shell fills in, such as $BODY. No argument can hold it. */
export const FILLED_IN = '\0';

const MOST_OPEN = 32;

export function bashCommands(text: string): string[][] {
  const refuse = (at: number, what: string): never => {
    throw new PasteError(`Line ${text.slice(0, at).split('\n').length} of the command ${what}`);
  };

  const textOf = (part: Word | WordPart): string => {
    switch (part.type) {
      case 'Word':
        if (/^(\w+=([^'"\\]*:)?)?~/.test(part.text)) return FILLED_IN;
        return part.parts?.map(textOf).join('') ?? part.value;
      case 'DoubleQuoted':
        return part.parts.map(textOf).join('');
      // A pattern that matches no file stays as it is, and a URL matches none.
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
        return FILLED_IN;
    }
  };

  // The parser reads the rest of the text again for each of these that is open, which could take minutes.
  let open = 0;
  for (const { 0: mark, index } of text.matchAll(/[$<>]\(|\)/g)) {
    open = Math.max(0, open + (mark === ')' ? -1 : 1));
    if (open > MOST_OPEN) refuse(index, `has over ${MOST_OPEN} of $( inside one another. Use a HAR file.`);
  }

  const { commands, errors } = parse(text);
  if (errors?.[0]) refuse(errors[0].pos, 'is not whole. Look for a quote that is not closed, or was curled.');
  const cutShort = commands.slice(0, -1).find(({ background }) => background);
  if (cutShort) refuse(cutShort.end, 'has & outside quotes, which ends it there. Put the URL in quotes.');

  return commands.flatMap(simpleCommands).map(({ name, args }) => {
    // Only curl's arguments need to be known.
    if (!name || !/curl/i.test(name.value)) return [name?.value ?? ''];
    return [name.value, ...args.map((word) => (word.type === 'Word' ? textOf(word) : word.text))];
  });
}

function simpleCommands(node: Statement | Statement['command']): Command[] {
  if (node.type === 'Statement') return simpleCommands(node.command);
  if (node.type === 'Pipeline' || node.type === 'AndOr') return node.commands.flatMap(simpleCommands);
  return node.type === 'Command' ? [node] : [];
}

/** The parser would put U+FFFD for bytes that are not UTF-8. Undefined if there are none to keep. */
function keepingBytes(quoted: string): string | undefined {
  const marked = quoted.replace(/\\(?:x([89a-fA-F][\da-fA-F])|([23][0-7]{2})|.)/gs, (same, hex, octal) =>
    hex || octal ? String.fromCharCode(0xdc00 + (hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8))) : same,
  );
  return marked === quoted ? undefined : parse(marked).commands.flatMap(simpleCommands)[0]?.name?.value;
}
