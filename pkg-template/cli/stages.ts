import { escaped } from './output.js';

/** One line for each stage. Values are printed as JSON, so that invisible and control characters appear as escapes. */
export function stageLines(stages: object): string[] {
  return Object.entries(stages)
    .filter(([, value]) => value !== undefined)
    .map(
      ([name, value]) =>
        `${name.padEnd(11)} ${JSON.stringify(value).replace(/[\x7f-\xa0\u200b-\u200f\u2028-\u202f\ufeff]/g, escaped)}`,
    );
}
