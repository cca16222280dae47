// The inputs of the Check view. A panel counts only while it is open, so whatever decides the verdict is visible.

import {
  type Call,
  type CheckOptions,
  callFromParts,
  envelopeOf,
  headerValue,
  isApiCall,
  isMoreThanUrl,
  LARGEST_PASTE,
  looksLikeSeconds,
  PasteError,
  parseTime,
  readPaste,
  SIGNED_WITH_NONE,
  savedText,
  signedWith,
  TOO_LARGE,
} from '../../../pkg-template/checker/index.js';
import { byId, field, showError } from '../dom.js';
import { Source } from '../source.js';

const SETTINGS = { largest: LARGEST_PASTE, tooLarge: TOO_LARGE };
const LONGEST_HEADER = 1000;

export const pasted = new Source({ id: 'pasted', pickerId: 'pasted-file', ...SETTINGS });
export const givenBody = new Source({ id: 'given-body', ...SETTINGS });
export const signed = new Source({ id: 'signed', ...SETTINGS });

export const panel = (id: 'given' | 'compare' | 'when'): HTMLDetailsElement => byId(id);
export const PANELS = [panel('given'), panel('compare'), panel('when')];

/** True from an edit to the three parts until the next edit to the paste. */
let prefersParts = false;
export const usesParts = (): boolean => prefersParts && panel('given').open;

export function preferParts(prefers: boolean): void {
  prefersParts = prefers;
}

/** The parts that the page filled in last. Anything else in those fields was typed. */
let offered: [url: string, header: string] = ['', ''];

function fillParts({ url = '', header = '' }: PasteError['found']): void {
  [field('given-url').value, field('given-header').value] = offered = [url, header];
}

/** Shows the three fields. Unless the user has typed there, they get what was found in a paste that cannot be checked. */
export function offerParts(found: PasteError['found']): void {
  const isUntouched = [field('given-url').value, field('given-header').value].join() === offered.join();
  if (isUntouched && givenBody.content?.bytes.length === 0) fillParts(found);
  panel('given').open = true;
}

export function clearAll(): void {
  fillParts({});
  for (const source of [pasted, givenBody, signed]) source.put('');
  field('sent-at').value = '';
  for (const each of PANELS) each.open = false;
  lastSignature = undefined;
}

export function withFileName({ content }: Source, error: string): string {
  return content?.fileName === undefined ? error : `${content.fileName}: ${error}`;
}

/**
 * Undefined while there is nothing to check.
 * @throws {PasteError}
 */
export function readCalls(): Call[] | undefined {
  const { content, problem } = usesParts() ? givenBody : pasted;
  if (!content) throw new PasteError(problem);
  const { bytes } = content;
  if (usesParts()) return readParts(bytes);
  if (pasted.isText && !pasted.text.value.trim()) return undefined;

  const header = headerValue((bytes.length <= LONGEST_HEADER && savedText(bytes)) || '');
  const isLoneHeader = !/\s/.test(header.replace(/\n/g, '')) && /^\d/.test(envelopeOf(header) ?? '');
  if (isLoneHeader) throw new PasteError('This is a signature alone. Its URL and body are needed too.', { header });
  return readPaste(bytes);
}

function readParts(body: Parameters<typeof callFromParts>[2]): Call[] | undefined {
  const [url, header] = [field('given-url').value.trim(), field('given-header').value];
  if (!url && !header && body.length === 0) return undefined;
  if (isMoreThanUrl(url)) throw new PasteError('Enter the URL alone, with no quotes or other words.');
  if (!isApiCall(url)) throw new PasteError('Enter the URL that was sent. It must contain /api/v1.');
  if (!header.trim()) throw new PasteError('Enter the value of the X-PX-Request-ID header that was sent.');
  return [callFromParts(url, [header], body)];
}

let lastSignature: string | undefined;

/** Reads the signed text and the time of sending. Their panels close when another request arrives, and keep their text. */
export function readOptions(calls: Call[], signature = calls[0]?.signatures[0]): CheckOptions {
  if (lastSignature && signature && signature !== lastSignature)
    for (const id of ['compare', 'when'] as const) panel(id).open = false;
  lastSignature = signature ?? lastSignature;

  const bytes = panel('compare').open ? signed.content?.bytes : undefined;
  const text = bytes?.length ? bytes : undefined;
  const isForNone = text && calls.length > 0 && signedWith(text, calls).length === 0;
  showError('signed', isForNone ? withFileName(signed, SIGNED_WITH_NONE) : signed.problem);

  const typed = panel('when').open ? field('sent-at').value.trim() : '';
  const time = parseTime(typed);
  showError('sent-at', !typed || time?.isCertain ? '' : questionAbout(typed));
  return { signed: text, now: time?.isCertain ? time : undefined };
}

function questionAbout(time: string): string {
  if (looksLikeSeconds(time)) return 'Is this in seconds? If so, add 000 to it.';
  if (!parseTime(time) || /^\d+$/.test(time))
    return 'Enter a time such as 2026-03-01 12:30:00 UTC, a Date header, or milliseconds since 1970.';
  const question = time.includes(':') ? 'In which time zone?' : 'At what time, and in which time zone?';
  return `${question} End with a time such as 12:30:00 UTC or 07:30:00-05:00.`;
}
