// Finds and parses each request in a text, ignoring what surrounds it. Strings hold one byte per character.

import { type Call, PasteError, type Read, responseDate, type Span } from './call.js';
import { readCommand } from './command.js';
import { isConsoleCopy, readConsole } from './console.js';
import { headAt, readHttp } from './http.js';
import { isInString, paragraphAround, type Start } from './lines.js';
import { isWireLog, readWireLog } from './wire.js';

const REQUEST_LINE = String.raw`(?:^[A-Z]{3,20}|\b(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)) (?=/|https?://|\{\{)`;
/** Requires an option or a URL after "curl", so that prose about curl does not match. */
const CURL = String.raw`\b[Cc]url(?:\.exe)?[ \t]+(?=[-'"^$%\\/{\x60\xe2]|[\w-]{1,80}[.:/]\S)`;
const START = new RegExp(`${REQUEST_LINE}|${CURL}`, 'gm');

/** Skips what may come before the real response: "100 Continue", and a proxy's response to CONNECT. */
const FINAL_STATUS_LINE = /HTTP\/[\d.]+ ([2-9]\d\d)\b(?! Connection established)/i;

const LONGEST_LINE_PREFIX = 400;
const LONGEST_MAIL_HEAD = 2000;
/**
 * Limits rescanning: a command that fails to parse is searched again, since its open quote may be an apostrophe in
 * prose.
 */
const MOST_FAILURES = 20;

const READERS = { command: readCommand, console: readConsole, http: readHttp, wire: readWireLog };

export type Form = keyof typeof READERS;

interface Found extends Start {
  form: Form;
}

/** One place where a request appears. It has either calls or an error. */
export interface Appearance {
  form: Form;
  /** The ranges that were parsed. After an error, the range up to the next request. */
  spans: Span[];
  calls: Call[];
  error?: PasteError;
  /** Whether its lines start as those of `curl -v` or `curl --trace-ascii` do. */
  isVerboseOutput: boolean;
}

function formAt(text: string, start: Start, word: string): Form | undefined {
  if (start.linePrefix.length === LONGEST_LINE_PREFIX) return undefined;
  if (isWireLog(text, start)) return 'wire';
  // A match inside a quoted string is part of another request's data.
  if (isInString(start.linePrefix)) return undefined;
  if (/^curl/i.test(word)) return 'command';
  if (isConsoleCopy(text, start)) return 'console';
  return headAt(text, start) && 'http';
}

function startsIn(text: string): Found[] {
  const found: Found[] = [];
  let lastLine = -1;
  for (const { 0: word, index: at } of text.matchAll(START)) {
    const before = text.slice(Math.max(0, at - LONGEST_LINE_PREFIX), at);
    const start = { at, linePrefix: before.slice(before.lastIndexOf('\n') + 1) };
    const line = at - start.linePrefix.length;
    // Markdown's inline code can put several commands on one line.
    const form = line === lastLine && !start.linePrefix.endsWith('`') ? undefined : formAt(text, start, word);
    if (!form) continue;
    found.push({ ...start, form });
    lastLine = line;
  }
  return found;
}

export const hasRequest = (text: string): boolean => startsIn(text).length > 0;

/** @throws {PasteError} if too many requests cannot be read */
export function findRequests(text: string): Appearance[] {
  const starts = startsIn(text);
  const appearances: Appearance[] = [];
  let [readUpTo, failures] = [0, 0];
  for (const [index, start] of starts.entries()) {
    if (start.at < readUpTo) continue;
    const next = starts[index + 1];
    const limit = next ? next.at - next.linePrefix.length : text.length;
    const common = {
      form: start.form,
      isVerboseOutput: start.form === 'http' && /(> |^0000: )$/.test(start.linePrefix),
    };
    try {
      const read = READERS[start.form](text, start, limit);
      const above = starts.length === 1 ? text.slice(0, start.at) : '';
      const calls = withResponse(read, onSameConnection(text.slice(read.end, limit), start), above);
      appearances.push({ ...common, calls, spans: read.spans ?? [[start.at, read.end]] });
      readUpTo = read.end;
    } catch (error) {
      if (!(error instanceof PasteError) || ++failures > MOST_FAILURES) throw error;
      appearances.push({ ...common, calls: [], error, spans: [[start.at, limit]] });
    }
  }
  return appearances;
}

/** In a log that labels its lines as "NAME >>" and "NAME <<", drops the responses of other connections. */
function onSameConnection(below: string, { linePrefix }: Start): string {
  const connection = /(\S+) >> "?$/.exec(linePrefix)?.[1];
  if (!connection) return below;
  const isOwn = (line: string): boolean => !line.includes(' << ') || line.includes(`${connection} << `);
  return below.split('\n').filter(isOwn).join('\n');
}

/** Adds the status and the Date of a response that was pasted with the request. */
function withResponse({ calls }: Read, below: string, above: string): Call[] {
  const statusLine = FINAL_STATUS_LINE.exec(below);
  const [firstResponse = ''] = below.slice(statusLine?.index).split(/(?<=.)HTTP\/[\d.]+ \d{3}\b/s, 1);
  const sentAt = dateIn(firstResponse) ?? dateIn(above);
  return calls.map((call) => ({
    ...call,
    status: statusLine ? Number(statusLine[1]) : undefined,
    sentAt: call.sentAt ?? sentAt,
  }));
}

function dateIn(text: string): Call['sentAt'] {
  const date = /(?<![\w-])date: *(\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT)/i.exec(text);
  if (!date) return undefined;
  const headers = paragraphAround(text, date.index, LONGEST_MAIL_HEAD);
  // The Date of an email says nothing about the request.
  return /\b(From|Subject): /.test(headers) ? undefined : responseDate(date[1]);
}
