// Where Bruno's app differs from its command line. The sandboxes are Bruno's, and the steps around them imitate the app.
// Needs: bruno

import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { readPackageFile, work } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { NEW_SETTINGS, requireFromBruno } from './bruno.js';

const { ScriptRuntime } = requireFromBruno('@usebruno/js');
const { encodeUrl } = requireFromBruno('@usebruno/common').utils;

const KEY = { apiKeyAuthValueForQueryParams: { key: 'key', value: '{{apiKey}}', placement: 'queryparams' } };
const ID = { pathParams: [{ name: 'id', value: '7' }] };
const OFF = { settings: { ...NEW_SETTINGS, encodeUrl: false } };
const HIDDEN_KEY = /safe mode hides the API key.*Write it in the URL.*developer mode/;
const json = (data) => ({ method: 'POST', headers: { 'content-type': 'application/json' }, data });

/** The path, the rest of the request, what arrives in developer mode, and what happens in safe mode if that differs. */
const CASES = {
  'an API key in the query': ['/menu?key=old&at=18:30', KEY, '/menu?key=a%2Bb%3D%3D&at=18%3A30', HIDDEN_KEY],
  'the same beside a token': [
    '/menu',
    { ...KEY, headers: { Authorization: 'Bearer t' } },
    '/menu?key=a%2Bb%3D%3D',
    HIDDEN_KEY,
  ],
  'an API key in a header': ['/menu', { apiKeyHeaderName: 'x-key', headers: { 'x-key': 'k' } }, '/menu'],
  'a path parameter and a space': ['/:id?q=a b', ID, '/7?q=a%20b'],
  'a path parameter and a time': ['/:id?at=18:30', ID, '/7?at=18%3A30', /URI malformed/],
  'the same with URL Encoding off': ['/:id?at=18:30', { ...ID, ...OFF }, '/7?at=18:30'],
  'JSON that is not valid': ['/orders', json('{"id": oops'), '/orders {"id": oops'],
  'JSON with a line end': ['/orders', json('{}\n'), '/orders {}\n'],
};

async function sendAsApp(runtime, { code = '', ...request }) {
  const variables = { hmac_secret: SECRET, apiKey: 'a+b==' };
  const script = `${code}\n${readPackageFile('tools/bruno.js')}`;
  await new ScriptRuntime({ runtime }).runRequestScript(script, request, variables, {}, work, () => {}, {}, {});

  const { method, headers, data, settings, apiKeyAuthValueForQueryParams: key } = request;
  const url = new URL(settings.encodeUrl ? encodeUrl(request.url) : request.url);
  if (key) url.searchParams.set(key.key, variables.apiKey);
  await fetch(url, { method, headers, body: data });
}

for (const [mode, runtime] of Object.entries({ developer: 'nodevm', safe: 'quickjs' })) {
  describe(`Bruno's app in ${mode} mode`, () => {
    test('a value that the app and the command line write differently is refused, and no other', async (t) => {
      const { seen, origin, close } = await startChecker();
      t.after(close);
      const code = "bru.setVar('n', NaN); bru.setVar('o', { id: 7, at: new Date(0) });";
      const send = (data) =>
        sendAsApp(runtime, { ...json(data), code, settings: NEW_SETTINGS, url: `${origin}/api/v1/a` });
      await assert.rejects(send('{{n}}'), ({ message }) => /how Bruno will serialise the variable "n"/.test(message));
      await send('{{o.id}}');
      assert.deepEqual(
        seen.map(({ valid, body }) => `${valid} ${body}`),
        ['true 7'],
      );
    });

    for (const [name, [path, more, arrives, refusal]] of Object.entries(CASES)) {
      test(name, async (t) => {
        const { seen, origin, close } = await startChecker();
        t.after(close);
        const given = { method: 'GET', headers: {}, settings: NEW_SETTINGS, ...more };
        const request = { ...structuredClone(given), url: `${origin}/api/v1${path}` };
        // The app's settings are the open request's, so a script must not change them.
        Object.freeze(request.settings);
        const sending = sendAsApp(runtime, { ...request, __bruno__executionMode: 'standalone' });

        if (mode === 'safe' && refusal) {
          await assert.rejects(sending, ({ message }) => refusal.test(message));
          return assert.deepEqual(seen, []);
        }
        await sending;
        const [{ valid, target, body, headers }] = seen;
        assert.deepEqual([valid, [target, `${body}`].filter(Boolean).join(' ')], [true, `/api/v1${arrives}`]);
        for (const [header, value] of Object.entries(given.headers)) assert.equal(headers[header.toLowerCase()], value);
      });
    }
  });
}

test('a Bruno from before 4.0 is told that it is too old, and nothing is sent', async () => {
  const request = {
    code: 'bru.getAllCollectionVars = undefined;',
    method: 'GET',
    headers: {},
    url: 'http://127.0.0.1:0/api/v1/a',
  };
  for (const runtime of ['nodevm', 'quickjs'])
    await assert.rejects(sendAsApp(runtime, request), ({ message }) => /Bruno is too old.*4\.0\.0/.test(message));
});
