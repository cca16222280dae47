// Ordinary unit tests, in their real test runners, with no special option. None may reach the server.
// Needs: libraries, test-runners

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { project, run, tool } from '../support/installed.js';

const STUB = 'async (_, init) => Response.json(JSON.parse(init.body))';
const IN_VITEST = "import { createSignedFetch } from 'px-hmac'; import { expect, test, vi } from 'vitest';";
const WITH_MSW = `${IN_VITEST} import { HttpResponse, http } from 'msw'; import { setupServer } from 'msw/node';`;
const VITEST = [tool('vitest'), 'run'];

/** The command, the imports, and the line that installs the mock after the signed fetch exists. */
const MOCKS = {
  'vi.stubGlobal': [VITEST, IN_VITEST, `vi.stubGlobal('fetch', ${STUB});`],
  'vi.spyOn': [VITEST, IN_VITEST, `vi.spyOn(globalThis, 'fetch').mockImplementation(${STUB});`],
  MSW: [
    VITEST,
    WITH_MSW,
    "setupServer(http.post(baseUrl + '/orders', async ({ request }) => HttpResponse.json(await request.json()))).listen();",
  ],
  'jest.spyOn': [
    [tool('jest')],
    "const { createSignedFetch } = require('px-hmac');",
    `jest.spyOn(globalThis, 'fetch').mockImplementation(${STUB});`,
  ],
};

for (const [name, [command, imports, install]] of Object.entries(MOCKS)) {
  test(`${name} gets the order, and the server does not`, async (t) => {
    const { origin, seen, close } = await startChecker();
    t.after(close);
    const source = `${imports}
      const baseUrl = '${origin}/api/v1';
      const api = createSignedFetch({ secret: 'made-up-secret', baseUrl });
      test('places an order', async () => {
        ${install}
        const response = await api('/orders', { method: 'POST', body: '{"id":"é"}' });
        expect(await response.json()).toEqual({ id: 'é' });
      });`;
    const { status, output } = await run(command, { cwd: project({ 'package.json': {}, 'a.test.js': source }) });
    assert.deepEqual([status, seen], [0, []], output);
  });
}
