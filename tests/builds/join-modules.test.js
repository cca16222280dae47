// The build step that joins modules into one script must never drop an import in silence.

import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { joinModules } from '../../scripts/build/join-modules.mjs';

function joined(t, entry) {
  const folder = mkdtempSync(join(tmpdir(), 'px-hmac-'));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'entry.js'), entry);
  writeFileSync(join(folder, 'other.js'), '// A comment.\nexport const one = 1;\n');
  return joinModules(join(folder, 'entry'), '.js');
}

test('joined modules run, keep their comments, and export only what the entry exports', async (t) => {
  const script = joined(t, "import { one } from './other.js';\nexport const two = one + 1;\n");
  assert.match(script, /A comment/);
  assert.deepEqual({ ...(await import(`data:text/javascript,${encodeURIComponent(script)}`)) }, { two: 2 });
});

for (const line of [
  "import { one as first } from './other.js';",
  "import * as other from './other.js';",
  "import other from './other.js';",
  "import './other.js';",
  "import { parse } from 'acorn';",
  "export { one as first } from './other.js';",
  "export * as other from './other.js';",
  'export default 1;',
]) {
  test(`the build fails on: ${line}`, (t) => {
    assert.throws(() => joined(t, `${line}\n`), /cannot be joined/);
  });
}
