// The signer warns in a Newman that is too old. The test removes the function that Newman 5.2 was seen to lack.
// Needs: postman

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { readPackageFile } from '../support/installed.js';
import { event, get, RUNNERS } from './runners.js';

const checker = await startChecker();
after(checker.close);

const AS_BEFORE_5_3 = 'for (let at = pm.variables; at; at = Object.getPrototypeOf(at)) delete at.findSubstitutions;';

for (const [name, run] of Object.entries(RUNNERS)) {
  test(`${name}: only a Newman from before 5.3 is called too old`, async () => {
    const logsAfter = async (code) => {
      const script = event('prerequest', `${code}\n${readPackageFile('tools/postman.js')}`);
      const [{ logs }] = await run({ event: [script], item: [{ request: get('/a') }] }, checker);
      return logs.join();
    };
    assert.equal(await logsAfter(''), '');
    assert.match(await logsAfter(AS_BEFORE_5_3), /Newman is too old.*5\.3\.0/);
  });
}
