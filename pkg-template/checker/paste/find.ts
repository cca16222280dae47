// Finds and parses each request in a text, ignoring what surrounds it. Strings hold one byte per character.

import { attempt, type Call, type Form, PasteError, type Span } from './call.js';
import { readCommand } from './command.js';
import { isConsoleCopy, readConsole } from './console.js';
import { headAt, readHttp } from './http.js';
import { isInString, type Start } from './lines.js';
import { responseTo } from './response.js';
import { isWireLog, readWireLog } from './wire.js';

const REQUEST_LINE = String.raw`(?:^[A-Z]{3,20}|\b(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)) (?=/|https?://|\{\{)`;
/** Requires an option or a URL after "curl", so that prose about curl does not match. */
const CURL = String.raw`\b[Cc]url(?:\.exe)?[ \t]+(?=[-'"^$%\\/{\x60\xe2]|[\w-]{1,80}[.:/]\S)`;
const START = new RegExp(`${REQUEST_LINE}|${CURL}`, 'gm');

const LONGEST_LINE_PREFIX = 400;
/** An unclosed quote makes a command scan the rest of the paste. After this many failures, each stops at the next request. */
const MOST_FAILURES = 20;

const READERS = { command: readCommand, console: readConsole, http: readHttp, wire: readWireLog };

interface Found extends Start {
  form: keyof typeof READERS;
}

/** One place where a request appears. It has either calls or an error. */
export interface Appearance {
  form: Form;
  /** The ranges that were parsed. After an error, the range up to the next request. */
  spans: Span[];
  calls: Call[];
  error?: PasteError;
  /** Whether its lines start as those of `curl -v` do. */
  isVerboseOutput: boolean;
}

function formAt(text: string, start: Start, word: string): Found['form'] | undefined {
  if (start.linePrefix.length === LONGEST_LINE_PREFIX) return undefined;
  if (isWireLog(text, start)) return 'wire';
  // A match inside a quoted string is part of another request's data.
  if (isInString(start.linePrefix.replace(/"\$\($/, ''))) return undefined;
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

export function findRequests(text: string): Appearance[] {
  const starts = startsIn(text);
  const appearances: Appearance[] = [];
  // A wire log's lines need not be adjacent, and its body may quote another request.
  const linesRead = new Set<number>();
  let [readUpTo, failures] = [0, 0];
  for (const [index, start] of starts.entries()) {
    if (start.at < readUpTo || linesRead.has(start.at - start.linePrefix.length)) continue;
    const next = starts[index + 1];
    const limit = next ? next.at - next.linePrefix.length : text.length;
    const readable = failures < MOST_FAILURES ? text : text.slice(0, limit);
    const appearance = readAt(readable, start, limit, starts.length === 1);
    failures += Number(Boolean(appearance.error));
    appearances.push(appearance);
    if (appearance.error) continue;
    readUpTo = appearance.spans[0]?.[1] ?? limit;
    for (const [lineStart] of appearance.spans.slice(1)) linesRead.add(lineStart);
  }
  return appearances;
}

function readAt(text: string, start: Found, limit: number, isOnlyRequest: boolean): Appearance {
  const { form, at, linePrefix } = start;
  const isVerboseOutput = form === 'http' && linePrefix.endsWith('> ');
  const read = attempt(() => READERS[form](text, start, limit));
  if (read instanceof PasteError) return { form, isVerboseOutput, spans: [[at, limit]], calls: [], error: read };
  const { end, spans = [[at, end]] } = read;
  const { status, sentAt } = responseTo(start, text.slice(end, limit), isOnlyRequest ? text.slice(0, at) : '');
  const calls = read.calls.map((call) => ({ ...call, form, status, sentAt: call.sentAt ?? sentAt }));
  return { form, isVerboseOutput, spans, calls };
}
