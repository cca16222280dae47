// Builds the demo page: www/dist for static hosting, pkg/page for `px-hmac page`, and the single file pkg/px-hmac.html.

import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, root } from '../shell.mjs';
import { bundle } from './bundle.mjs';
import { replace } from './replace.mjs';

const dist = join(root, 'www/dist');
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
  const [style, notices] = [read('www/public/style.css'), read('pkg/THIRD-PARTY-NOTICES.md')];
  const asText = notices.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const html = replace(read('www/public/index.html'), /(?<=<pre id="notices">)/, () => asText);

  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  const files = { 'index.html': html, 'main.js': script, 'style.css': style, 'THIRD-PARTY-NOTICES.md': notices };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dist, name), text);
  cpSync(dist, join(root, 'pkg/page'), { recursive: true });
  writeFileSync(join(root, 'pkg/px-hmac.html'), asOneFile(html, script, style));
}

/**
 * Inlines the script and the style. The Content-Security-Policy allows them by hash, so nothing else can run or load.
 * @param {string} html
 * @param {string} script
 * @param {string} style
 */
function asOneFile(html, script, style) {
  if (/<\/?script/i.test(script)) throw new Failure("the page's script has text that would end it early in HTML.");
  const hashOf = (/** @type {string} */ text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  /** @type {[RegExp, string][]} */
  const edits = [
    [/(?<=script-src )'self'/, hashOf(script)],
    [/(?<=style-src )'self'/, hashOf(style)],
    [/<link rel="stylesheet".*>/, `<style>${style}</style>`],
    [/<script src.*<\/script>/, `<script>${script}</script>`],
  ];
  return edits.reduce((page, [pattern, text]) => replace(page, pattern, () => text), html);
}
