import type { Outcome } from '../../pkg-template/checker/index.js';
import { element } from './dom.js';

/** Icons, so that a banner does not rely on colour alone. */
const ICONS: Record<Outcome, string> = { valid: '✓', invalid: '✕', stale: '!', untimed: '✓', unchecked: '?' };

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
