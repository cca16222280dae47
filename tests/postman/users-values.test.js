// Nothing that px-hmac adds to a request, a report or the console holds a value of the user's.
// Needs: postman

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { after, test } from 'node:test';
import { promisify } from 'node:util';
import { startChecker } from '../support/checker.js';
import { convert } from './convert.js';
import { CHECK, SIGNER } from './forms.js';
import { environmentFor, event, get, post, RUNNERS, raw } from './runners.js';

const checker = await startChecker();
after(checker.close);

const pasted = (item) => ({ event: [event('prerequest', SIGNER), event('test', CHECK)], item });
const form = (mode, fields) => post({ mode, [mode]: Object.entries(fields).map(([key, value]) => ({ key, value })) });

test("a reporter's list of headers shows no body and no query", async () => {
  const requests = [
    post(raw('{"password":"PRIVATE","nonce":"{{$guid}}"}', 'json')),
    form('formdata', { password: 'PRIVATE', nonce: '{{$guid}}' }),
    post(raw('{"password":"PRIVATE"} // a comment', 'json')),
    get('/a b?key=PRIVATE', { body: raw('PRIVATE') }),
  ];
  const item = requests.map((request) => ({ request }));
  for (const collection of [pasted(item), (await convert({ item })).collection]) {
    const newman = promisify(createRequire(import.meta.url)('newman').run);
    const { run } = await newman({ collection, envVar: environmentFor(checker), iterationCount: 2 });
    assert.deepEqual(
      checker.seen.splice(0).map(({ valid }) => valid),
      Array(8).fill(true),
    );
    const lists = run.executions.map(({ request }) => request.headers.all());
    assert.doesNotMatch(JSON.stringify(lists), /PRIVATE/);
  }
});

test('hmac_debug masks the whole value of each sensitive field, at any depth, and nothing else', async () => {
  const json = (text) => post(raw(text, 'json'));
  const CASES = [
    [
      get('/tokens?page=1&auth[Token][]=a=b&apiKeyId=1&pass%77ord=x'),
      '/tokens?page=1&auth[Token][]=***&apiKeyId=***&pass%77ord=***',
    ],
    [get('/a?next=/b?token=x&q=1'), '/a?next=/b?token=***&q=1'],
    [
      form('urlencoded', { 'user[password]': 'a&b', password_confirmation: '"x"', id: 'é' }),
      '/auser%5Bpassword%5D=***&password_confirmation=***&id=%C3%A9',
    ],
    [form('urlencoded', { data: '{"token":"x","n":1}' }), `/adata=${escape('{"token":***,"n":1}')}`],
    [json('{"token":["a",{"b":"]"}],"n":12345678901234567890}'), '/a{"token":***,"n":12345678901234567890}'],
    [json('[{"a":{"secrets" : {"b":1,"c":2}},"d":"key"}]'), '/a[{"a":{"secrets" : ***},"d":"key"}]'],
    [json('{"pass\\u0077ord":"a\\",b","n":1}'), '/a{"pass\\u0077ord":***,"n":1}'],
    [json(JSON.stringify({ inner: '{"token":[1,2],"n":1}' })), `/a${JSON.stringify({ inner: '{"token":***,"n":1}' })}`],
    [json('{"n":1,"password":two words,}'), '/a{"n":1,"password":***,}'],
    [json('{"password":"cut, short'), '/a{"password":***'],
  ];
  const multipart = form('formdata', { 'user[password]': 'PRIVATE\r\nPRIVATE', data: '{"key":"PRIVATE"}', id: 'taco' });
  const item = [...CASES.map(([request]) => request), multipart].map((request) => ({ request }));
  const results = await RUNNERS.newman(pasted(item), checker, { variables: { hmac_debug: 'true' } });
  const printed = results.map(({ logs }) => logs.join().replace(/^px-hmac signed: \d+/, ''));
  assert.deepEqual(
    printed.slice(0, -1),
    CASES.map(([, expected]) => expected),
  );
  assert.deepEqual(printed.at(-1).match(/(?<=\r\n\r\n).*/g), ['***', '{"key":***}', 'taco']);
  assert.doesNotMatch(printed.at(-1), /PRIVATE/);
});
