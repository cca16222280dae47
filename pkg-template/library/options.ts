// A misspelt option would silently disable a check. This warns rather than throws, since existing callers may pass
// extra keys.

const warned = new Set<string>();

/** Warns once for each name. */
export function warnOfUnknown(options: object, known: string[]): void {
  for (const name of Object.keys(options)) {
    if (known.includes(name) || warned.has(name)) continue;
    warned.add(name);
    const given = name.toLowerCase();
    const meant =
      known.find((each) => given.startsWith(each.slice(0, 3))) ??
      known.find((each) => given.endsWith(each.slice(-3).toLowerCase()));
    const advice = meant ? `Did you mean ${meant}?` : `The options are ${known.join(', ')}.`;
    if (typeof console === 'object') console.warn(`px-hmac: the option ${name} is unknown, and is ignored. ${advice}`);
  }
}
