// The URL fragment selects the view. The other views are only hidden, so they keep what was typed.

import { announceChange, byId } from './dom.js';

const VIEWS = ['sign', 'check', 'postman'] as const;
export type View = (typeof VIEWS)[number];

export function currentView(): View {
  return VIEWS.find((view) => location.hash === `#${view}`) ?? 'sign';
}

export function showCurrentView(): void {
  const current = currentView();
  for (const view of VIEWS) byId(view).hidden = view !== current;
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    if (link.hash === `#${current}`) link.setAttribute('aria-current', 'page');
    else link.removeAttribute('aria-current');
  }
  // Sign and Check share one Secret field.
  const slot = byId(current === 'check' ? 'check-secret' : 'sign-secret');
  if (!slot.contains(byId('secret-field'))) slot.append(byId('secret-field'));
}

export function goTo(view: View): void {
  location.hash = view;
  announceChange();
}
