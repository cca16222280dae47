// A report, as `verify` prints it.

import { envelopeOf } from '../check/header.js';
import { expectedMessage, joined, type Verdict } from '../check/judge.js';
import { headline, type Report } from '../check/report.js';
import { stageLines } from './stages.js';

/** What `--json` gives. */
export interface Printed extends Verdict {
  notes?: string[];
  /** What the header holds. */
  envelope?: string | undefined;
  /** The message that should have been signed. */
  expected?: string | undefined;
}

export function toPrint(secret: string, { valid, causes, notes, request }: Report, explains = false): Printed {
  const printed: Printed = { valid, causes, ...(notes.length > 0 && { notes }) };
  if (!explains) return printed;
  const parts = expectedMessage(secret, request);
  return { ...printed, envelope: envelopeOf(request.signatures[0] ?? ''), expected: parts && joined(parts) };
}

export function linesOf(printed: Printed): string[] {
  const { causes, notes = [], envelope, expected } = printed;
  return [
    headline(printed),
    ...causes.map(({ code, message }) => `${code}: ${message}`),
    ...notes.map((note) => `note: ${note}`),
    ...stageLines({ envelope, expected }),
  ];
}
