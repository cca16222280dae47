// Serialises a FormData as multipart/form-data, by the rules of the HTML standard.

import { multipartPieces, type Part, randomBoundary } from '../../shared/multipart.js';
import { PxHmacError } from '../error.js';
import { bytesOf, isA, join, type Payload, readBlob } from './bytes.js';

/** React Native's FormData. A part with no `string` names a file that only native code can open. */
interface NativeForm {
  getParts(): { fieldName: string; string?: string }[];
}

type Entry = [name: string, value: string | File];

/** The form-data package has the same tag, but no entries to read. */
export function isForm(body: unknown): body is FormData | NativeForm {
  return isA(body, 'FormData') && ('getParts' in body || Symbol.iterator in body);
}

export async function serialiseForm(form: FormData | NativeForm): Promise<Payload> {
  const parts = await Promise.all(entriesOf(form).map(toPart));
  const piecesWith = (boundary: string): Uint8Array[] =>
    multipartPieces(parts, boundary).map((piece) => (typeof piece === 'string' ? bytesOf(piece) : piece));
  const boundary = boundaryFor(piecesWith(''));
  return { content: join(piecesWith(boundary)), type: `multipart/form-data; boundary=${boundary}` };
}

function entriesOf(form: FormData | NativeForm): Entry[] {
  if (!('getParts' in form)) return Array.from(form);
  return form.getParts().map(({ fieldName, string }) => {
    if (string !== undefined) return [String(fieldName), string];
    const reason = 'init.body is a form with a file or another object in it, which React Native gives no way to read.';
    throw new PxHmacError('invalid_body', `${reason} Read the file first, and pass the whole body as bytes.`);
  });
}

const withCrLf = (text: string): string => text.replace(/\r\n?|\n/g, '\r\n');

async function toPart([given, value]: Entry): Promise<Part<Uint8Array>> {
  const name = withCrLf(given);
  if (typeof value === 'string') return { name, content: bytesOf(withCrLf(value)) };
  const content = await readBlob(value);
  return { name, filename: value.name ?? 'blob', contentType: value.type || 'application/octet-stream', content };
}

/**
 * Picks a boundary that no piece contains. Hermes has no secure random numbers, so a value could otherwise guess the
 * boundary and inject fields.
 */
function boundaryFor(pieces: Uint8Array[]): string {
  const boundary = randomBoundary();
  const sought = bytesOf(boundary);
  return pieces.some((piece) => holds(piece, sought)) ? boundaryFor(pieces) : boundary;
}

function holds(bytes: Uint8Array, sought: Uint8Array): boolean {
  const first = sought[0] as number;
  for (let at = bytes.indexOf(first); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (sought.every((byte, offset) => bytes[at + offset] === byte)) return true;
  }
  return false;
}
