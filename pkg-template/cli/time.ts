// Times in arguments.

import { looksLikeSeconds } from '../check/header.js';
import { UsageError, wholeNumber } from './command.js';
import { warn } from './output.js';

export function warnIfSeconds(option: string, text = ''): void {
  if (looksLikeSeconds(text)) warn(`${option} looks like seconds, but is taken as milliseconds. Add 000 to it.`);
}

/** Milliseconds since 1970, or an ISO date. */
export function readTime(option: string, text: string): number {
  if (/^\d+$/.test(text)) {
    warnIfSeconds(option, text);
    return wholeNumber(option, text, 0, Number.MAX_SAFE_INTEGER);
  }
  const [, day = '', time, zone] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:[\d:.]+)(Z|[+-]\d\d:?\d\d)?)?$/i.exec(text) ?? [];
  const millis = Date.parse(`${day}T${time ?? '00:00'}${zone ?? ''}`);
  // Date.parse takes February 30 for a day in March.
  if (!(millis >= 0) || !new Date(day).toJSON()?.startsWith(day)) {
    throw new UsageError(`${option} must be milliseconds since 1970, or an ISO date such as 2026-03-01T12:30:00Z.`);
  }
  if (!zone) warn(`${option} has no time zone, so it is taken as this machine's time. Add Z for UTC.`);
  return millis;
}
