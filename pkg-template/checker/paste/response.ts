// What a paste shows of the response to a request: its status, and its time.

import type { Call } from './call.js';
import { paragraphAround, type Start } from './lines.js';

/** Skips what may come before the real response: "100 Continue", and a proxy's response to CONNECT. */
const FINAL_STATUS_LINE = /HTTP\/[\d.]+ ([2-9]\d\d)\b(?! Connection established)/gi;
const DATE = /(?<![\w-])date"?: *"?(\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT)/i;
const FROM_CACHE = /(?<![\w-])(age"?: *"?[1-9]|x-cache"?: *"?hit)/i;
const LONGEST_HEAD = 2000;

export const statusesIn = (text: string): number[] =>
  Array.from(text.matchAll(FINAL_STATUS_LINE), ([, status]) => Number(status));

export const isRefusal = (status: number | undefined): boolean => status === 401 || status === 403;
export const isAcceptance = (status = 0): boolean => (status >= 200 && status < 300) || status === 304;

/** The Date among a response's headers. `isOwn` means that the response is known to be this request's. */
export function responseDate(headers: string, isOwn: boolean): Call['sentAt'] {
  const date = DATE.exec(headers);
  // An email's Date is unrelated to the request, and a cached response's Date comes from an earlier request.
  if (
    !date ||
    /\b(From|Subject): /.test(paragraphAround(headers, date.index, LONGEST_HEAD)) ||
    FROM_CACHE.test(headers)
  )
    return undefined;
  const millis = Date.parse(date[1] ?? '');
  return millis > 0 ? { millis, isCertain: isOwn, isResponseDate: true } : undefined;
}

/** `below` is the text up to the next request. `above` is the text before the request, if the paste has no other request. */
export function responseTo({ linePrefix }: Start, below: string, above: string): Pick<Call, 'status' | 'sentAt'> {
  // A log that labels its lines as "NAME >>" and "NAME <<" may show the responses of other connections too.
  const connection = /(\S+) >> "?$/.exec(linePrefix)?.[1];
  const isOwn = (line: string): boolean => !line.includes(' << ') || line.includes(`${connection} << `);
  const own = connection ? below.split('\n').filter(isOwn).join('\n') : below;

  const start = own.search(FINAL_STATUS_LINE);
  const [head = ''] = start < 0 ? [own] : own.slice(start).split(/(?<=.)HTTP\/[\d.]+ \d{3}\b|\n[ \t>]*\r?\n/s, 1);
  return { status: statusesIn(head)[0], sentAt: responseDate(head, start >= 0) ?? responseDate(above, false) };
}
