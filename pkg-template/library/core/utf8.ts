// UTF-8 conversion for the core. Many runtimes of the nowasm build lack TextEncoder, so that build bundles one.
// The script-tag builds use that one too. Import this file as `core:utf8`.

import { TextEncoder as BundledEncoder } from '@exodus/bytes/encoding-lite.js';
import { utf8toStringLoose } from '@exodus/bytes/utf8.js';

export const encoder = IS_NOWASM ? /* @__PURE__ */ new BundledEncoder() : /* @__PURE__ */ new TextEncoder();

export const decoder = IS_NOWASM
  ? { decode: utf8toStringLoose }
  : /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });
