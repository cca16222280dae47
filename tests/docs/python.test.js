// Needs: python

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { examples } from '../support/docs.js';
import { programPath, project, readPackageFile, succeed } from '../support/installed.js';

const PRINT_HEADERS = `
import json, sys
for case in json.load(sys.stdin):
    print(sign_request(case["secret"], case["url"], case["body"], case["timestamp"]))
`;

test('the Python signer in docs/scheme.md passes every vector that is not optional', async () => {
  const required = JSON.parse(readPackageFile('vectors.json')).cases.filter(({ optional }) => !optional);
  const cwd = project({ 'signer.py': examples('docs/scheme.md', 'python')[0] + PRINT_HEADERS });
  const { stdout } = await succeed([programPath('python'), '-X', 'utf8', 'signer.py'], {
    cwd,
    input: JSON.stringify(required),
  });
  assert.equal(required.length, 15);
  assert.deepEqual(
    stdout.trimEnd().split('\n'),
    required.map(({ header }) => header),
  );
});
