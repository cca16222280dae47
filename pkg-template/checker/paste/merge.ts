// Merges two appearances of one request, such as a curl command and its -v output, if they agree.

import { toByteString } from '../../shared/text.js';
import { hostOf, withoutOrigin } from '../url.js';
import { type Call, withDoubt } from './call.js';
import type { Appearance, Form } from './find.js';

interface Seen {
  call: Call;
  form: Form;
  isVerboseOutput: boolean;
}

const LOWER_CASE_ESCAPE =
  'The path has a percent-escape in lower case. curl 7 sends it as it is, and newer versions send it in upper case. Run the command with -v, and add its output.';
const INTERLEAVED =
  'An earlier request in this log shows no body, so this body may belong to that request. Log one request at a time.';

const pathOf = (url: string): string => withoutOrigin(url).replace(/[?\s].*/s, '');

/** curl may change the case of a percent-escape in the path, but not in the query. */
function keyOf({ method, url, signatures }: Call): string {
  const inUpperCase = (path: string): string => path.replace(/%[\da-f]{2}/gi, (each) => each.toUpperCase());
  return JSON.stringify([method, withoutOrigin(url).replace(/^[^?]*/, inUpperCase), signatures]);
}

export function mergeAppearances(appearances: Appearance[]): Call[] {
  const lastByKey = new Map<string, Seen>();
  const kept: Seen[] = [];
  const all = appearances.flatMap(({ calls, form, isVerboseOutput }) =>
    calls.map((call) => ({ call, form, isVerboseOutput })),
  );
  for (const seen of all) {
    const earlier = lastByKey.get(keyOf(seen.call));
    const merged = earlier && earlier.form !== seen.form && (merge(earlier, seen) ?? merge(seen, earlier));
    if (earlier && merged) {
      earlier.call = merged;
      if (earlier.form === 'command') earlier.form = seen.form;
      continue;
    }
    kept.push(seen);
    lastByKey.set(keyOf(seen.call), seen);
  }
  markInterleaved(kept.filter(({ form }) => form === 'wire'));
  return withoutTitles(kept.map(({ call, form }) => (form === 'command' ? withEscapeCaseDoubt(call) : call)));
}

/**
 * `record` is a log of what was sent, so its URL is the more reliable.
 * It may lack the body, which `other` then supplies.
 */
function merge(
  { call: other, form: otherForm }: Seen,
  { call: record, form, isVerboseOutput }: Seen,
): Call | undefined {
  const hosts = new Set([other, record].map(({ url }) => hostOf(url)).filter(Boolean));
  // A command's -v output may show another host, if the command has a variable or sets the Host header.
  const isOwnOutput = isVerboseOutput && otherForm === 'command';
  if (form === 'command' || (hosts.size > 1 && !isOwnOutput)) return undefined;
  const response = { sentAt: record.sentAt ?? other.sentAt, status: record.status ?? other.status };
  if (!record.whyIncomplete) {
    const body = toByteString(record.interpretations[0].body);
    return other.interpretations.some((interpretation) => toByteString(interpretation.body) === body)
      ? { ...record, ...response }
      : undefined;
  }
  // The log has no body to compare. Equal lengths count as agreement only in a client's own verbose output.
  if (!isVerboseOutput) return undefined;
  const fits = other.interpretations.some(({ body }) => body.length === record.statedLength);
  if (fits || otherForm === 'wire') return { ...other, url: record.url, ...response };
  // curl sent a different body from the one in the command, so ignore the command.
  return record;
}

/** Python's log has no thread IDs, so with concurrent requests a body may appear under another request's headers. */
function markInterleaved(wireLogs: Seen[]): void {
  const missingLengths = new Set<number | undefined>();
  for (const seen of wireLogs) {
    const { statedLength, interpretations } = seen.call;
    if (interpretations[0].isBodyLost) missingLengths.add(statedLength);
    else if (interpretations[0].body.length > 0 && missingLengths.has(statedLength))
      seen.call = { ...seen.call, whyIncomplete: INTERLEAVED };
  }
}

function withEscapeCaseDoubt(call: Call): Call {
  const hasLowerCaseEscape = /%(\d[a-f]|[a-f][\da-f]|[A-F][a-f])/.test(pathOf(call.url));
  return hasLowerCaseEscape ? withDoubt(call, LOWER_CASE_ESCAPE) : call;
}

/** Drops a heading or a sentence that only mentions a request that the paste also shows in full. */
function withoutTitles(calls: Call[]): Call[] {
  const shown = calls.filter(({ isTitle }) => !isTitle);
  const titles = new Set(
    shown.flatMap(({ method, url }) =>
      // A mention may leave out the query, and a bare curl command reads as a GET.
      [method, 'GET'].flatMap((word) => [`${word} ${pathOf(url)}`, `${word} ${withoutOrigin(url)}`]),
    ),
  );
  const isMention = ({ method, url, problem }: Call): boolean =>
    titles.has(`${method} ${withoutOrigin(url)}`) || (problem !== undefined && shown.length > 0);
  return calls.filter((call) => !(call.isTitle && isMention(call)));
}
