// The inputs of the Check view. The request comes from the paste or from the three separate fields, whichever changed last.

import {
  type Call,
  callFromParts,
  envelopeOf,
  headerValue,
  isApiCall,
  isMoreThanUrl,
  LARGEST_PASTE,
  PasteError,
  readPaste,
  savedText,
  TOO_LARGE,
} from '../../../pkg-template/checker/index.js';
import { byId, field } from '../dom.js';
import { Source } from '../source.js';
import { plainField, type Restorable, withUndo } from '../undo.js';

const LIMIT = { largest: LARGEST_PASTE, tooLarge: TOO_LARGE };
const LONGEST_HEADER = 1000;

export const pasted = new Source({ id: 'pasted', pickerId: 'pasted-file', ...LIMIT });
export const givenBody = new Source({ id: 'given-body', ...LIMIT });
export const signed = new Source({ id: 'signed', ...LIMIT });

const PART_FIELDS = [plainField('given-url'), plainField('given-header'), givenBody];
export const ALL_FIELDS = [pasted, ...PART_FIELDS, signed, plainField('sent-at')];

export type Origin = 'paste' | 'parts';

const keysOf = (fields: Restorable[]): unknown[] => fields.map((each) => each.snapshot().key);
const differ = (one: unknown[], other: unknown[]): boolean => one.some((key, index) => key !== other[index]);

let origin: Origin = 'paste';
let last = { paste: keysOf([pasted]), parts: keysOf(PART_FIELDS) };
/** The parts as the page last filled them in. They are not the user's text, so replacing them needs no undo. */
let filledIn = last.parts;

export function currentOrigin(): Origin {
  const now = { paste: keysOf([pasted]), parts: keysOf(PART_FIELDS) };
  if (differ(now.paste, last.paste)) origin = 'paste';
  else if (differ(now.parts, last.parts)) origin = 'parts';
  last = now;
  return origin;
}

export function useOrigin(chosen: Origin): void {
  origin = chosen;
}

export function withFileName({ content }: Source, error: string): string {
  return content?.fileName === undefined ? error : `${content.fileName}: ${error}`;
}

/** Fills the three fields with what was found in a paste that cannot be checked, and shows them. */
export function offerParts({ url = '', header = '', body = '' }: PasteError['found']): void {
  const fill = (): void => {
    field('given-url').value = url;
    field('given-header').value = header;
    givenBody.put(body);
  };
  if (differ(keysOf(PART_FIELDS), filledIn))
    withUndo('The paste replaced the parts that you had typed.', PART_FIELDS, fill);
  else fill();
  filledIn = keysOf(PART_FIELDS);
  last.parts = filledIn;
  byId<HTMLDetailsElement>('given').open = true;
}

/**
 * Undefined while there is nothing to check.
 * @throws {PasteError}
 */
export function readCalls(from: Origin): Call[] | undefined {
  const source = from === 'paste' ? pasted : givenBody;
  if (source.problem) throw new PasteError(source.problem);
  const bytes = source.content?.bytes;
  if (!bytes) return undefined;
  if (from === 'parts') return readParts(bytes);
  if (pasted.isText && !pasted.text.value.trim()) return undefined;

  const header = headerValue((bytes.length <= LONGEST_HEADER && savedText(bytes)) || '');
  const isLoneHeader = !/\s/.test(header.replace(/\n/g, '')) && /^\d/.test(envelopeOf(header) ?? '');
  if (isLoneHeader) throw new PasteError('This shows a signature, but no URL and no body.', { header });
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
