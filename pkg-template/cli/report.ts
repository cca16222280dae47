// What `verify` says about one request.

import type { DiagnoseOptions } from 'px-hmac';
import { envelopeOf } from '../check/header.js';
import {
  expectedMessage,
  joined,
  judge,
  NOT_CHECKED,
  notesOn,
  signatureMatches,
  type Verdict,
} from '../check/judge.js';
import type { SentRequest } from '../check/request.js';
import { stageLines } from './stages.js';

interface Report extends Verdict {
  notes?: string[];
  /** What the header holds. */
  envelope?: string | undefined;
  /** The message that should have been signed. */
  expected?: string | undefined;
}

export function reportOn(secret: string, request: SentRequest, options: DiagnoseOptions, explains = false): Report {
  const report: Report = judge(secret, request, options);
  const notes = notesOn(request, report);
  if (notes.length > 0) report.notes = notes;
  if (explains) {
    const parts = expectedMessage(secret, request);
    report.envelope = envelopeOf(request.signatures[0] ?? '');
    report.expected = parts && joined(parts);
  }
  return report;
}

export function linesOf(report: Report): string[] {
  const { causes, notes = [], envelope, expected } = report;
  return [
    headline(report),
    ...causes.map(({ code, message }) => `${code}: ${message}`),
    ...notes.map((note) => `note: ${note}`),
    ...stageLines({ envelope, expected }),
  ];
}

function headline(verdict: Verdict): string {
  if (verdict.valid) return 'valid';
  if (verdict.causes[0]?.code === NOT_CHECKED) return 'not checked';
  return signatureMatches(verdict) ? 'the signature matches, but is not valid at this time' : 'not valid';
}
