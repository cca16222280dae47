// Merges two appearances of one request, such as a curl command and its -v output, if they agree.

import { toByteString } from '../../shared/text.js';
import { withoutOrigin } from '../url.js';
import type { Call } from './call.js';
import type { Appearance, Form } from './find.js';

interface Seen {
  call: Call;
  form: Form;
  isVerboseOutput: boolean;
}

const LOWER_CASE_ESCAPE =
  'The path has a percent-escape in lower case. curl 7 sends it as it is, and newer versions send it in upper case. Run the command with -v, and add its output.';

const pathOf = (url: string): string => withoutOrigin(url).replace(/[?\s].*/s, '');

function keyOf({ method, url, signatures }: Call): string {
  return JSON.stringify([
    method,
    withoutOrigin(url).replace(/%[\da-f]{2}/gi, (each) => each.toUpperCase()),
    signatures,
  ]);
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
  return withoutTitles(kept.map(({ call, form }) => (form === 'command' ? withEscapeCaseDoubt(call) : call)));
}

/**
 * `record` is a log of what was sent, so its URL is the more reliable.
 * It may lack the body, which `other` then supplies.
 */
function merge({ call: other }: Seen, { call: record, form, isVerboseOutput }: Seen): Call | undefined {
  if (form === 'command') return undefined;
  const response = { sentAt: record.sentAt ?? other.sentAt, status: record.status ?? other.status };
  if (!record.whyIncomplete) {
    const body = toByteString(record.interpretations[0].body);
    return other.interpretations.some((interpretation) => toByteString(interpretation.body) === body)
      ? { ...record, ...response }
      : undefined;
  }
  // If the log shows a body, even an uncertain one, it may be a different request.
  if (record.shownBody && !isVerboseOutput) return undefined;
  const fits = other.interpretations.some(({ body }) => body.length === record.statedLength);
  if (fits) return { ...other, url: record.url, ...response };
  // curl sent a different body from the one in the command, so ignore the command.
  return isVerboseOutput ? record : undefined;
}

function withEscapeCaseDoubt(call: Call): Call {
  if (!/%(\d[a-f]|[a-f][\da-f]|[A-F][a-f])/.test(pathOf(call.url))) return call;
  const [first, ...others] = call.interpretations;
  const doubt = LOWER_CASE_ESCAPE;
  return {
    ...call,
    whyIncomplete: call.whyIncomplete ?? doubt,
    interpretations: [{ doubt, ...first }, ...others.map((each) => ({ doubt, ...each }))],
  };
}

/** Drops a heading or a sentence that only mentions a request that the paste also shows in full. */
function withoutTitles(calls: Call[]): Call[] {
  const shown = new Set(calls.filter(({ isTitle }) => !isTitle).map(({ url }) => pathOf(url)));
  const isSentence = ({ problem }: Call): boolean => problem !== undefined && shown.size > 0;
  return calls.filter((call) => !call.isTitle || !(shown.has(pathOf(call.url)) || isSentence(call)));
}
