// Parses a copy of Postman's Console: `POST URL: {…}`, with the headers and body in JSON. http.ts parses its raw log.

import { toUtf8 } from '../../shared/text.js';
import { encodeStrictly } from '../../shared/url/encoding.js';
import {
  asText,
  type Body,
  bodyNotFound,
  headersFrom,
  lostBody,
  notFound,
  PasteError,
  type Read,
  statedLength,
  toCall,
  UNENCODED,
  valuesOf,
} from './call.js';
import { jsonEnd, linesOf, prefixStripperFor, type Start, withoutPrefixes } from './lines.js';
import { responseDate } from './response.js';

const TITLE = /^([A-Z]+) ([^\r\n]{1,8000}?): (?=\{)/;
const FIRST_FIELD = /^\{[^{}]{0,500}"(Network|Error|Warning|Proxy|Re(quest|sponse) (Headers|Body))"/;
const USE_RAW_LOG = "In Postman's Console, choose Show raw log, and copy that.";

export function isConsoleCopy(text: string, { at }: Start): boolean {
  const start = text.slice(at, at + 10_000);
  const title = TITLE.exec(start)?.[0];
  return title !== undefined && FIRST_FIELD.test(start.slice(title.length));
}

export function readConsole(text: string, { at, linePrefix }: Start, limit: number): Read {
  const [first, next] = linesOf(text, at);
  const [title = '', method = '', shownUrl = ''] = TITLE.exec(first?.text ?? '') ?? [];
  const lines = withoutPrefixes(text, first?.end ?? limit, limit, prefixStripperFor(linePrefix, next?.text ?? ''));
  const rest = first?.text.slice(title.length) + lines;
  const json = rest.slice(0, jsonEnd(rest));
  let entry: Record<string, unknown>;
  try {
    entry = JSON.parse(asText(json));
  } catch {
    throw new PasteError(`${notFound('a whole Console entry')} ${USE_RAW_LOG}`);
  }

  const headers = headersFrom(Object.entries(entry['Request Headers'] ?? {}));
  if (headers.length === 0) throw new PasteError(notFound("the request's headers"));
  const [path] = valuesOf(headers, ':path');
  const url = path ? shownUrl.replace(/(?<=^\w+:\/\/[^/]*)\/.*/, () => path) : shownUrl.replace(/#.*/, '');
  const call = toCall(method, url, headers, bodyOf(entry['Request Body'], statedLength(headers)));
  const problem = /[^!-~]/.test(url) ? `${UNENCODED} ${USE_RAW_LOG}` : undefined;
  return {
    calls: [{ ...call, problem, sentAt: responseDate(JSON.stringify(entry['Response Headers'] ?? {}), true) }],
    end: endOfJson(text, at, json),
  };
}

/** `json` has no line prefixes, so its offsets differ from those of `text`. Count lines instead. */
function endOfJson(text: string, start: number, json: string): number {
  let linesLeft = json.split('\n').length;
  for (const { end } of linesOf(text, start)) if (--linesLeft === 0) return end;
  return text.length;
}

function bodyOf(shown: unknown, length: number | undefined): Body {
  const isFields = typeof shown === 'object' && shown !== null;
  const fields = headersFrom(isFields ? Object.entries(shown) : []).map((pair) => pair.map(encodeStrictly).join('='));
  const body = toUtf8(isFields ? fields.join('&') : String(shown ?? ''));
  const whyIncomplete = isFields
    ? `The Console shows a form as fields, and not as the body that was sent. ${USE_RAW_LOG}`
    : undefined;
  if (length === undefined || length === body.length) return { interpretations: [{ body }], whyIncomplete };
  return lostBody(whyIncomplete ?? bodyNotFound(length));
}
