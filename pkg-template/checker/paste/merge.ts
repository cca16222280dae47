// Merges two appearances of one request, such as a curl command and its -v output, if they agree.

import { toByteString } from '../../shared/text.js';
import { hostOf, withoutOrigin } from '../url.js';
import type { Call } from './call.js';
import type { Appearance } from './find.js';
import { isRefusal } from './response.js';

interface Seen {
  call: Call;
  isVerboseOutput: boolean;
}

const pathOf = (url: string): string => withoutOrigin(url).replace(/[?\s].*/s, '');

/** curl may change the case of a percent-escape in the path, but not in the query. */
function keyOf({ method, url, signatures }: Call): string {
  const inUpperCase = (path: string): string => path.replace(/%[\da-f]{2}/gi, (each) => each.toUpperCase());
  return JSON.stringify([method, withoutOrigin(url).replace(/^[^?]*/, inUpperCase), signatures]);
}

export function mergeAppearances(appearances: Appearance[]): Call[] {
  const lastByKey = new Map<string, Seen>();
  const kept: Seen[] = [];
  const all = appearances.flatMap(({ calls, isVerboseOutput }) => calls.map((call) => ({ call, isVerboseOutput })));
  for (const seen of all) {
    const earlier = lastByKey.get(keyOf(seen.call));
    const merged = earlier && earlier.call.form !== seen.call.form && (merge(earlier, seen) ?? merge(seen, earlier));
    if (earlier && merged) {
      earlier.call = merged;
      continue;
    }
    kept.push(seen);
    lastByKey.set(keyOf(seen.call), seen);
  }
  return withoutTitles(kept.map(({ call }) => call));
}

/**
 * `record` is a log of what was sent, so its URL is the more reliable.
 * It may lack the body, which `other` then supplies.
 */
function merge({ call: other }: Seen, { call: record, isVerboseOutput }: Seen): Call | undefined {
  const hosts = new Set([other, record].map(({ url }) => hostOf(url)).filter(Boolean));
  // A command's -v output may show another host, if the command has a variable or sets the Host header.
  const isOwnOutput = isVerboseOutput && other.form === 'command';
  if (record.form === 'command' || (hosts.size > 1 && !isOwnOutput)) return undefined;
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
  if (fits || other.form === 'wire') return { ...other, form: record.form, url: record.url, ...response };
  // curl sent a different body from the one in the command, so ignore the command.
  return record;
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
  return calls.filter((call) => !(call.isTitle && isMention(call)) || isRefusal(call.status));
}
