// Parses the times in command-line options.

import { looksLikeSeconds, parseTime, type Time } from '../checker/time.js';
import { UsageError } from './command.js';
import { warn } from './output.js';

export function warnIfSeconds(option: string, text = ''): void {
  if (looksLikeSeconds(text)) warn(`${option} looks like seconds, but is taken as milliseconds. Add 000 to it.`);
}

export function readTime(option: string, text: string): Time {
  const time = parseTime(text);
  if (!time)
    throw new UsageError(`${option} must be milliseconds since 1970, or an ISO date such as 2026-03-01T12:30:00Z.`);
  warnIfSeconds(option, text);
  if (!time.isCertain && /\D/.test(text))
    warn(`${option} has no time zone, so it cannot show that a clock is wrong. Write it like 2026-03-01T12:30:00Z.`);
  return time;
}
