export interface Time {
  millis: number;
  /** Only a certain time can show that a client's clock is wrong. Any other time can only agree with the timestamp. */
  isCertain: boolean;
}

/** A 10-digit number is a time after 2001 in seconds, but in early 1970 in milliseconds. */
export const looksLikeSeconds = (timestamp: string): boolean => /^[1-9]\d{9}$/.test(timestamp);

/** Reads milliseconds since 1970, an ISO date, or a Date header. Undefined for anything else. */
export function parseTime(text: string): Time | undefined {
  if (/^\d+$/.test(text))
    return Number.isSafeInteger(Number(text)) ? { millis: Number(text), isCertain: /^\d{13}$/.test(text) } : undefined;
  const [, date] = /^(?:(?:< )?date: *)?(\w{3}, .* GMT)$/i.exec(text) ?? [];
  if (date) return Date.parse(date) >= 0 ? { millis: Date.parse(date), isCertain: true } : undefined;
  const [, day = '', time, zone] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:[\d:.]+) ?(Z|UTC|GMT|[+-]\d\d:?\d\d)?)?$/i.exec(text) ?? [];
  const millis = Date.parse(`${day}T${time ?? '00:00'}${zone?.replace(/UTC|GMT/i, 'Z') ?? ''}`);
  // Date.parse accepts February 30, and rolls it over into March.
  return millis >= 0 && new Date(day).toJSON()?.startsWith(day) ? { millis, isCertain: zone !== undefined } : undefined;
}
