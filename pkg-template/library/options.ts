import { PxHmacError } from './error.js';

/** A misspelt option would silently leave a check or a restriction off. */
export function refuseUnknown(options: object, known: string[]): void {
  const name = Object.keys(options).find((each) => !known.includes(each));
  if (name === undefined) return;
  const given = name.toLowerCase();
  const meant =
    known.find((each) => given.startsWith(each.slice(0, 3))) ??
    known.find((each) => given.endsWith(each.slice(-3).toLowerCase()));
  const question = meant ? ` Did you mean ${meant}?` : '';
  throw new PxHmacError(
    'invalid_option',
    `options.${name} is unknown.${question} The options are ${known.join(', ')}.`,
  );
}
