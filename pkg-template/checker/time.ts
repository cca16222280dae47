/** Reads milliseconds since 1970, an ISO date, or the value of a Date header. Undefined for anything else. */
export function parseTime(text: string): { millis: number; hasZone: boolean } | undefined {
  if (/^\d+$/.test(text))
    return Number.isSafeInteger(Number(text)) ? { millis: Number(text), hasZone: true } : undefined;
  if (/^\w{3}, .* GMT$/.test(text))
    return Date.parse(text) >= 0 ? { millis: Date.parse(text), hasZone: true } : undefined;
  const [, day = '', time, zone] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:[\d:.]+)(Z|[+-]\d\d:?\d\d)?)?$/i.exec(text) ?? [];
  const millis = Date.parse(`${day}T${time ?? '00:00'}${zone ?? ''}`);
  // Date.parse accepts February 30, and rolls it over into March.
  return millis >= 0 && new Date(day).toJSON()?.startsWith(day) ? { millis, hasZone: zone !== undefined } : undefined;
}
