// Renders signed text so that its invisible characters can be seen.

import { element } from './dom.js';

const MOST_SHOWN = 2000;
const AROUND_MARK = 200;
const INVISIBLE = /([\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\ufffd])/u;
const NAMES: Record<string, string> = {
  ' ': '·',
  '\n': 'LF',
  '\r': 'CR',
  '\t': 'TAB',
  '\ufeff': 'BOM',
  '\ufffd': 'not text',
};

type Nodes = (Node | string)[];

const aside = (words: string): HTMLElement => element('span', 'aside', words);

/** Highlights the character at `markAt`, which may be the text's length to highlight its end. */
export function madeVisible(text: string, markAt?: number): Nodes {
  if (markAt === undefined) return text ? upTo(MOST_SHOWN, text) : [aside('none')];
  const start = Math.max(0, markAt - AROUND_MARK);
  const [marked = ''] = text.slice(markAt, markAt + 2);
  return [
    start > 0 ? aside('… ') : '',
    ...withVisibleNames(text.slice(start, markAt).replace(/^[\udc00-\udfff]/, '')),
    element('mark', '', ...(marked ? withVisibleNames(marked) : [aside('ends here')])),
    ...upTo(AROUND_MARK, text.slice(markAt + marked.length)),
  ];
}

function upTo(most: number, text: string): Nodes {
  const shown = withVisibleNames(text.slice(0, most).replace(/[\ud800-\udbff]$/, ''));
  return text.length > most ? [...shown, aside(' … the rest is not shown')] : shown;
}

function withVisibleNames(text: string): Nodes {
  return text.split(INVISIBLE).flatMap((piece, index) => {
    if (index % 2 === 0) return [piece];
    const code = `U+${piece.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
    const name = element('span', piece === ' ' ? 'space' : 'invisible', NAMES[piece] ?? code);
    name.title = code;
    return piece === '\n' ? [name, '\n'] : [name];
  });
}
