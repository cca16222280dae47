// Finds each request line and each curl command in a text, whatever surrounds them. Here a character is a byte.

import { answerDate, type Call, PasteError } from './call.js';
import { readCommand } from './command.js';
import { isConsoleCopy, readConsole } from './console.js';
import { headAt, readHttp } from './http.js';
import type { Start } from './lines.js';

const REQUEST_LINE = String.raw`(?:^[A-Z]{3,20}|\b(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)) (?=/|https?://|\{\{)`;
/** Prose about curl has a plain word after it. */
const CURL = String.raw`\b[Cc]url(?:\.exe)?[ \t]+(?=[-'"^$%\\/{\x60\xe2]|[\w-]{1,80}[.:/]\S)`;
const START = new RegExp(`${REQUEST_LINE}|${CURL}`, 'gm');

const LONGEST_LEAD = 400;
/** A command that fails is searched again from its second line, since its open quote may have been a word of prose. */
const MOST_FAILURES = 20;

interface Found extends Start {
  form: 'command' | 'console' | 'http';
}

function startsIn(text: string): Found[] {
  const found: Found[] = [];
  let lastLine = -1;
  for (const { 0: mark, index: at } of text.matchAll(START)) {
    const before = text.slice(Math.max(0, at - LONGEST_LEAD), at);
    const lead = before.slice(before.lastIndexOf('\n') + 1);
    // Inside a string, it is some other request's data.
    if (lead.length === LONGEST_LEAD || isInString(lead) || at - lead.length === lastLine) continue;
    const start = { at, lead };
    const form = /^curl/i.test(mark)
      ? 'command'
      : isConsoleCopy(text, start)
        ? 'console'
        : headAt(text, start) && 'http';
    if (form) found.push({ ...start, form });
    if (form) lastLine = at - lead.length;
  }
  return found;
}

const isInString = (lead: string): boolean => lead.replace(/\\.|[^"]/g, '').length % 2 === 1;

export const hasRequest = (text: string): boolean => startsIn(text).length > 0;

/** @throws {PasteError} for a command that cannot be read, unless the text also shows what went out */
export function findCalls(text: string): Call[] {
  const starts = startsIn(text);
  const [commands, records]: [Call[], Call[]] = [[], []];
  const failures: { error: PasteError; isOurs: boolean }[] = [];
  let read = 0;
  for (const [index, start] of starts.entries()) {
    if (start.at < read) continue;
    const next = starts[index + 1];
    const limit = next ? next.at - next.lead.length : text.length;
    try {
      const { calls, end } = READERS[start.form](text, start, limit);
      const sentAt = timeOfAnswer(text.slice(end, limit));
      for (const call of calls)
        (start.form === 'command' ? commands : records).push({ ...call, sentAt: call.sentAt ?? sentAt });
      read = end;
    } catch (error) {
      if (!(error instanceof PasteError) || failures.length === MOST_FAILURES) throw error;
      const isOurs = /px-request-id/i.test(text.slice(start.at, limit));
      if (isOurs && start.form !== 'command') throw error;
      failures.push({ error, isOurs });
    }
  }
  const failure = failures.find(({ isOurs }) => isOurs) ?? (commands.length === 0 ? failures.at(-1) : undefined);
  if (failure && records.length === 0) throw failure.error;
  return merged(commands, records);
}

const READERS = { command: readCommand, console: readConsole, http: readHttp };

/** `curl -v` shows a request twice. What went out is the better witness, but lacks the body. */
function merged(commands: Call[], records: Call[]): Call[] {
  const bySignature = new Map(commands.map((call) => [call.signatures.join(), call]));
  const shown = new Set<Call>();
  const calls = records.map((record) => {
    const command = bySignature.get(record.signatures.join());
    if (!command) return record;
    shown.add(command);
    const fits = command.readings.some(({ body }) => body.length === record.statedLength);
    return record.unseen && fits ? { ...command, url: record.url, sentAt: record.sentAt } : record;
  });
  const all = [...commands.filter((command) => !shown.has(command)), ...calls];
  const whole = all.filter(({ isTitle }) => !isTitle);
  return whole.length > 0 ? whole : all;
}

function timeOfAnswer(after: string): Call['sentAt'] {
  const status = after.search(/(?<![\w.:/-])[1-5]\d\d(?![\w.:/-])|HTTP\/[\d.]+ \d{3}/);
  return status < 0
    ? undefined
    : answerDate(/(?<![\w-])date: *(\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT)/i.exec(after.slice(status))?.[1]);
}
