// Checks a pasted header against the request.

import { diagnose, HEADER_NAME, PxHmacError, parseHeader } from 'px-hmac';
import { byId, dateOf, element, showError } from './dom.js';
import { field, type SignedRequest } from './form.js';

/** A larger body takes long enough to diagnose that it waits for a pause in the typing. */
const QUICK_BYTES = 20_000;
let waiting: number | undefined;

export function showCheck(request: SignedRequest | undefined): void {
  const header = field('pasted')
    .value.trim()
    .replace(new RegExp(`^${HEADER_NAME}\\s*:\\s*`, 'i'), '');
  const show = (): void => byId('verdict').replaceChildren(...contentsOf(header), ...verdictOn(header, request));
  window.clearTimeout(waiting);
  showError('pasted', '');
  byId('verdict').replaceChildren();
  if (!header) return;
  if ((request?.body.bytes.length ?? 0) > QUICK_BYTES) waiting = window.setTimeout(show, 300);
  else show();
}

function contentsOf(header: string): HTMLElement[] {
  const part = (name: string, value: string): HTMLElement =>
    element('div', '', element('dt', '', name), element('dd', '', value));
  try {
    const { timestamp, mac } = parseHeader(header);
    return [element('dl', 'parts', part('Timestamp', `${timestamp} (${dateOf(timestamp)})`), part('MAC', mac))];
  } catch {
    // The verdict says what is wrong with its form.
    return [];
  }
}

function verdictOn(header: string, request: SignedRequest | undefined): HTMLElement[] {
  if (!request) return [element('p', 'hint', 'Complete the request to check this header against it.')];
  try {
    const { causes } = diagnose(request.secret, request.url, request.body.bytes, header);
    // A header from a log is always old, and that is not what was wrong with it.
    const mistakes = causes.filter(({ code }) => code !== 'clock_skew');
    const age = causes
      .filter(({ code }) => code === 'clock_skew')
      .map(({ message }) => element('p', 'hint', `If it was made just now, its time is a fault too. ${message}`));
    if (mistakes.length === 0) return [element('p', 'good', 'Valid: this secret signed this request.'), ...age];
    const list = element('ul', '', ...mistakes.map(({ message }) => element('li', '', message)));
    return [element('p', 'bad', 'Not valid.'), list, ...age];
  } catch (error) {
    if (!(error instanceof PxHmacError)) throw error;
    showError('pasted', error.message);
    return [];
  }
}
