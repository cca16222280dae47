// DOM helpers. Text is always inserted as text nodes, never as HTML.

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

/** For messages shared with the command line, which start in lower case to follow "px-hmac: ". */
export const capitalised = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

/** Skips an unchanged text, so that a screen reader does not repeat it and the user's selection survives. */
export function setText(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Shows an error beside a field. An empty message clears the error. */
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

/** Re-renders the page, as a keystroke does. */
export function announceChange(): void {
  document.dispatchEvent(new Event('input'));
}

/** Re-renders the page, as a paste into this field does. */
export function announceArrival(target: HTMLElement): void {
  target.dispatchEvent(new InputEvent('input', { bubbles: true, inputType: 'insertFromPaste' }));
}

/** Tells a paste or a drop from typing. A phone's keyboard inserts the clipboard as if it were one long keystroke. */
export function isArrival(event: Event | undefined): boolean {
  if (!(event instanceof InputEvent)) return false;
  return /^insertFrom/.test(event.inputType) || (event.inputType === 'insertText' && Number(event.data?.length) > 30);
}

/** Scrolls a result into view. It waits for a frame, because after a paste the browser first scrolls to the caret. */
export function reveal(selector: string): void {
  requestAnimationFrame(() => document.querySelector(selector)?.scrollIntoView({ block: 'nearest' }));
}

/** Runs `action` on a click, and then re-renders the page. */
export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener('click', () => {
    action();
    announceChange();
  });
}

/** Makes a paste replace the field's text while that text is an untouched example. */
export function replaceOnPaste(id: string, isExample: () => boolean): void {
  byId(id).addEventListener('paste', () => isExample() && field(id).select());
}
