// Formats reports for `px-hmac verify`, as text or JSON.

import {
  differingTokens,
  envelopeOf,
  expectedMessage,
  isRefusal,
  joined,
  masked,
  type Outcome,
  outcomeOf,
  type Report,
  type Review,
  titleOf,
  type Verdict,
  withoutOrigin,
} from '../checker/index.js';
import { stageLines } from './stages.js';

/** One request in the output of `--json`. */
interface Printed extends Verdict {
  notes?: string[];
  /** The header, decoded. */
  envelope?: string | undefined;
  /** The message that should have been signed. */
  expected?: string | undefined;
  /** The text that the client signed, if it reproduces the header and is not the expected message. */
  signed?: string | undefined;
}

export const GIVE_THE_PARTS =
  'Give the three parts exactly as they were sent: px-hmac verify URL --header HEADER --body TEXT, or --body-file FILE. Or send the request to px-hmac mock, which names the mistake.';

const HOW_TO_GIVE = {
  parts: GIVE_THE_PARTS,
  signed: 'Pass the text that the client signed as --signed TEXT or --signed-file FILE.',
  time: 'To check the time too, pass the time of sending with its zone as --now, or add the response with its Date header.',
};

const HEADLINES: Record<Outcome, string> = {
  valid: 'valid',
  invalid: 'not valid',
  stale: 'the signature matches, but is not valid at this time',
  untimed: 'the signature matches, but its time could not be checked',
  unchecked: 'not checked',
};

/** In a longer list, the valid requests would scroll the failures out of sight. */
const MOST_LISTED = 20;

export function toPrint(
  secret: string,
  { valid, causes, request, wants, signed, ...report }: Report,
  explains = false,
): Printed {
  const notes = wants ? [...report.notes, HOW_TO_GIVE[wants]] : report.notes;
  const printed: Printed = { valid, causes, ...(notes.length > 0 && { notes }) };
  if (!explains) return printed;
  const parts = expectedMessage(secret, request);
  const expected = parts && joined(parts);
  return {
    ...printed,
    envelope: envelopeOf(request.signatures[0] ?? ''),
    expected,
    signed: signed === expected ? undefined : signed,
  };
}

export function linesOf(secret: string, report: Report, explains?: boolean): string[] {
  const { causes, notes = [], envelope, expected, signed } = toPrint(secret, report, explains);
  const [signedToken, sentToken] = (signed && expected && differingTokens(signed, expected)) || [];
  return [
    HEADLINES[outcomeOf(report)],
    ...causes.map(({ code, message }) => `${code}: ${message}`),
    ...notes.map((note) => `note: ${note}`),
    ...stageLines({ envelope, expected, signed, 'you signed': signedToken, 'you sent': sentToken }),
  ];
}

export function reviewAsText(secret: string, { reports, summary, otherService }: Review, explains?: boolean): string {
  const linesFor = (report: Report): string[] => linesOf(secret, report, explains);
  if (reports.length + otherService.length === 1) return reports.flatMap(linesFor).join('\n');
  const shown = reports.filter(
    ({ valid, isSkipped, request }) =>
      !isSkipped && (!valid || isRefusal(request.status) || reports.length <= MOST_LISTED),
  );
  return [
    ...summary,
    ...shown.map((report) => `${report.place}. ${titleOf(report.request)}: ${linesFor(report).join('\n   ')}`),
    ...(shown.length < reports.length || otherService.length > 0 ? ['--json lists every call.'] : []),
  ].join('\n');
}

/** The requests are in the order of the paste. */
export function reviewAsJson(secret: string, { reports, summary, otherService }: Review, explains?: boolean): string {
  const nameOf = ({ method, url }: { method: string; url: string }): object => ({
    method,
    target: masked(withoutOrigin(url)),
  });
  const requests = [...reports]
    .sort((one, other) => one.place - other.place)
    .map((report) => ({ ...nameOf(report.request), ...toPrint(secret, report, explains) }));
  const [, ...notes] = summary;
  return JSON.stringify({
    valid: reports.every(({ valid }) => valid),
    causes: requests.flatMap(({ causes }) => causes),
    requests,
    ...(notes.length > 0 && { notes }),
    ...(otherService.length > 0 && { otherService: otherService.map(nameOf) }),
  });
}
