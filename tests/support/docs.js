import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './installed.js';

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const readPage = (page) => readFileSync(join(root, page), 'utf8');

export function examples(page, language) {
  return Array.from(
    readPage(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms')),
    (match) => match[1],
  );
}

/** The examples that can run. Elsewhere than in the recipes, a TypeScript block is only a function's signature. */
export const runnableExamples = (page) => examples(page, page === 'docs/front-ends.md' ? '[jt]s' : 'js');

/** The example for a tool or a host, by its first line. That one's own test runs it. */
export function toolExample(firstLine) {
  const found = PAGES.flatMap(runnableExamples).find((code) => code.startsWith(firstLine));
  if (!found) throw new Error(`No example starts with ${firstLine}.`);
  return found;
}
