import type { Outcome } from '../../pkg-template/checker/index.js';
import { element } from './dom.js';

/** With the words, these keep a banner from relying on its colour. */
const ICONS: Record<Outcome, string> = { valid: '✓', invalid: '✕', stale: '!', unchecked: '?' };

export function banner(outcome: Outcome, title: string, detail: string): HTMLElement {
  const icon = element('span', 'icon', ICONS[outcome]);
  icon.setAttribute('aria-hidden', 'true');
  return element(
    'div',
    `banner ${outcome}`,
    icon,
    element('div', '', element('strong', '', title), element('p', '', detail)),
  );
}
