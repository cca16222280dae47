// Builds the demo page as one file: pkg/px-hmac.html, and a copy in www/dist for static hosting.

import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, root } from '../shell.mjs';
import { bundle } from './bundle.mjs';
import { replace } from './replace.mjs';

const read = (/** @type {string} */ path) => readFileSync(join(root, path), 'utf8');

export function buildWww() {
  const tools = ['postman', 'postman-check'].map((name) => [name, read(`pkg/tools/${name}.js`)]);
  const script = bundle('../www/src/main.ts', {
    tsconfig: join(root, 'scripts/tsconfig.json'),
    // A classic script also runs from a file: URL.
    format: 'iife',
    minify: true,
    define: { TOOL_SCRIPTS: JSON.stringify(Object.fromEntries(tools)) },
  });
  const page = asOneFile(script, read('www/public/style.css'), read('pkg/THIRD-PARTY-NOTICES.md'));
  mkdirSync(join(root, 'www/dist'), { recursive: true });
  for (const path of ['pkg/px-hmac.html', 'www/dist/index.html']) writeFileSync(join(root, path), page);
}

/**
 * Inlines the script and the style. The Content-Security-Policy allows them by hash, so nothing else can run or load.
 * @param {string} script
 * @param {string} style
 * @param {string} notices
 */
function asOneFile(script, style, notices) {
  if (/<\/?script/i.test(script)) throw new Failure("the page's script has text that would end it early in HTML.");
  const hashOf = (/** @type {string} */ text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  /** @type {[RegExp, string][]} */
  const edits = [
    [/(?<=<pre id="notices">)/, notices.replaceAll('&', '&amp;').replaceAll('<', '&lt;')],
    [/(?<=script-src )'self'/, hashOf(script)],
    [/(?<=style-src )'self'/, hashOf(style)],
    [/<link rel="stylesheet".*>/, `<style>${style}</style>`],
    [/<script src.*<\/script>/, `<script>${script}</script>`],
  ];
  return edits.reduce((page, [pattern, text]) => replace(page, pattern, () => text), read('www/public/index.html'));
}
