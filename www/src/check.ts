// Checks a pasted header against the request.

import { type Cause, diagnose, HEADER_NAME, type ParsedHeader, PxHmacError, parseHeader } from 'px-hmac';
import { byId, dateOf, element, showError } from './dom.js';
import { field, type SignedRequest } from './form.js';

/** A larger body takes long enough to diagnose that it waits for a pause in the typing. */
const QUICK_BYTES = 20_000;
let waiting: number | undefined;

export function showCheck(request: SignedRequest | undefined): void {
  const header = field('pasted')
    .value.trim()
    .replace(new RegExp(`^${HEADER_NAME}\\s*:\\s*`, 'i'), '');
  const show = (): void => {
    const parsed = tryParse(header);
    byId('verdict').replaceChildren(...contentsOf(parsed), ...verdictOn(header, parsed, request));
  };
  window.clearTimeout(waiting);
  showError('pasted', '');
  byId('verdict').replaceChildren();
  if (!header) return;
  if ((request?.body.bytes.length ?? 0) > QUICK_BYTES) waiting = window.setTimeout(show, 300);
  else show();
}

function contentsOf(parsed: ParsedHeader | undefined): HTMLElement[] {
  const part = (name: string, value: string): HTMLElement =>
    element('div', '', element('dt', '', name), element('dd', '', value));
  if (!parsed) return [];
  return [
    element(
      'dl',
      'parts',
      part('Timestamp', `${parsed.timestamp} (${dateOf(parsed.timestamp)})`),
      part('MAC', parsed.mac),
    ),
  ];
}

function tryParse(header: string): ParsedHeader | undefined {
  try {
    return parseHeader(header);
  } catch {
    // The verdict says what is wrong with its form.
    return undefined;
  }
}

function verdictOn(
  header: string,
  parsed: ParsedHeader | undefined,
  request: SignedRequest | undefined,
): HTMLElement[] {
  if (!request) return [element('p', 'hint', 'Complete the request to check this header against it.')];
  try {
    const { causes } = diagnose(request.secret, request.url, request.body.bytes, header);
    // A header from a log is always old, and that is not what was wrong with it. None is from the future.
    const isAge = ({ code }: Cause): boolean => code === 'clock_skew' && (parsed?.timestamp ?? 0) < Date.now();
    const mistakes = causes.filter((cause) => !isAge(cause));
    const age = causes
      .filter(isAge)
      .map(({ message }) => element('p', 'hint', `If it was made just now, its time is a fault too. ${message}`));
    if (mistakes.length === 0) {
      const caveat = request.isSentAsTyped
        ? []
        : [
            element(
              'p',
              'notice',
              'But most clients would not send the URL as it is typed here. Check the form that is sent.',
            ),
          ];
      return [element('p', 'good', 'Valid: this secret signed this request.'), ...caveat, ...age];
    }
    const list = element('ul', '', ...mistakes.map(({ message }) => element('li', '', message)));
    return [element('p', 'bad', 'Not valid.'), list, ...age];
  } catch (error) {
    if (!(error instanceof PxHmacError)) throw error;
    showError('pasted', error.message);
    return [];
  }
}
