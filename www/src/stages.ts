// Shows the stages of a signature.

import type { Explanation } from 'px-hmac';
import { byId, element, setText } from './dom.js';

const MOST_SHOWN = 2000;
const INVISIBLE = /([\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\ufffd])/u;
const NAMES: Record<string, string> = {
  ' ': '·',
  '\n': 'LF',
  '\r': 'CR',
  '\t': 'TAB',
  '\ufeff': 'BOM',
  '\ufffd': 'not text',
};

export function showStages(stages: Explanation | undefined): void {
  const { timestamp = '', partialUrl = '', message = '', mac = '', envelope = '', header = '' } = stages ?? {};
  byId('stages').hidden = !stages;
  setText('no-signature', stages ? '' : 'There is no signature until the request is complete.');
  setText('part-timestamp', String(timestamp));
  byId('part-url').replaceChildren(...madeVisible(partialUrl));
  byId('part-body').replaceChildren(...madeVisible(message.slice(`${timestamp}${partialUrl}`.length)));
  for (const [id, value] of Object.entries({ mac, envelope, header })) setText(id, value);
}

function madeVisible(text: string): (Node | string)[] {
  if (!text) return [element('span', 'aside', 'none')];
  const pieces = text
    .slice(0, MOST_SHOWN)
    .replace(/[\ud800-\udbff]$/, '')
    .split(INVISIBLE);
  const shown = pieces.flatMap((piece, index) => {
    if (index % 2 === 0) return [piece];
    const code = `U+${piece.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
    const mark = element('span', 'invisible', NAMES[piece] ?? code);
    mark.title = code;
    return piece === '\n' ? [mark, '\n'] : [mark];
  });
  return text.length > MOST_SHOWN
    ? [...shown, element('span', 'aside', ' … the rest is signed, but not shown')]
    : shown;
}
