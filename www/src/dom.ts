// Text only ever enters the page as text nodes.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as Kind;
}

export const field = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export const hint = (words: string): HTMLElement => element('p', 'hint', words);

export const notice = (words: string): HTMLElement => element('p', 'notice', words);

export const list = (lines: string[]): HTMLElement =>
  element('ul', '', ...lines.map((line) => element('li', '', line)));

export function button(label: string, className: string, action: () => void): HTMLElement {
  const made = element('button', className, label);
  made.addEventListener('click', action);
  return made;
}

/** For the command line's words, which follow "px-hmac: " there. */
export const capitalised = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

/** Leaves equal text alone, so that a screen reader does not repeat it and a selection stays. */
export function setText(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Beside the field. An empty message clears it. */
export function showError(fieldId: string, message: string): void {
  setText(`${fieldId}-error`, message);
  byId(fieldId).setAttribute('aria-invalid', String(message !== ''));
}

export function dateOf(timestamp: number): string {
  const date = new Date(timestamp);
  return Number.isNaN(date.getTime())
    ? 'too far ahead for a date'
    : date.toISOString().replace('T', ' ').replace('Z', ' UTC');
}

/** Has the page bring itself up to date, as it does after each keystroke. */
export function announceChange(): void {
  document.dispatchEvent(new Event('input'));
}

/** The page brings itself up to date after the action. */
export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener('click', () => {
    action();
    announceChange();
  });
}
