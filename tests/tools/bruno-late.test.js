// A request's own script runs after the collection's, which has filled its variables in by then.
// Needs: bruno

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bruno } from './bruno.js';
import { sendThrough } from './sending.js';

const VARIABLES = { cart: 'shared', line: '{{order.id}}', reference: '{{cart}} {{$guid}}', note: 'n' };
const RESET = "bru.setVar('cart', 'old'); bru.setVar('order', { id: 'old' }); bru.setEnvVar('note', 'n');";

// These two come first, so that `bru.runRequest` finds them as 0 and 1.
const CALLED = { 'new cart': "bru.setVar('cart', 'new');", login: "bru.setVar('token', String(Math.random()));" };

/** The body, the request's script, what arrives with no signer, and the variable that our refusal names, if any. */
const CASES = {
  'a variable that is set': ['{{cart}}', "bru.setVar('cart', 'new');", 'new', 'cart'],
  'one behind a random one': ['{{reference}}', "bru.setVar('cart', 'new');", 'new GUID', 'cart'],
  'one that had no value': ['{{store_id}}', "bru.setCollectionVar('store_id', 'new');", 'new', 'store_id'],
  "an object's field": ['{{order.id}}', "bru.setVar('order', { id: 'new' });", 'new', 'order'],
  'the same behind another': ['{{line}}', "bru.setVar('order', { id: 'new' });", 'new', 'order'],
  'one that is deleted': ['{{cart}}', "bru.deleteVar('cart');", 'shared', 'cart'],
  'all that are deleted': ['{{cart}}', 'bru.deleteAllVars();', 'shared', 'cart'],
  'one in the environment': ['{{note}}', "bru.deleteEnvVar('note');", '{{note}}', 'note'],
  'one that another request sets': ['{{reference}}', "await bru.runRequest('0');", 'new GUID', 'cart'],
  'one that is set in a try block': ['{{cart}}', "try { bru.setVar('cart', 'new'); } catch {}", 'new', 'cart'],
  "one in the data file's row": ['{{item}}', "bru.runner.iterationData.set('item', 'new');", 'new', 'item'],

  'an object that is changed in place': ['{{line}}', "bru.getAllVars().order.id = 'new';", 'new', 'order'],

  'another variable': ['{{reference}}', "bru.setVar('carts', 'new'); bru.deleteVar('order');", 'old GUID'],
  'the same value': ['{{cart}}', "bru.setVar('cart', 'old');", 'old'],
  'a scope that loses': ['{{cart}}', "bru.setCollectionVar('cart', 'new');", 'old'],
  "an object's other field": ['{{line}}', "bru.setVar('order', { id: 'old', paid: true });", 'old'],
  'a token that another request sets': ['{{reference}}', "await bru.runRequest('1');", 'old GUID'],
};

const request = (script, text = 'none') => ({ method: 'POST', path: '/api/v1/orders', body: { text }, script });
const requests = Object.fromEntries([
  ...Object.entries(CALLED).map(([name, script]) => [name, request(script)]),
  ...Object.entries(CASES).flatMap(([name, [text, script]]) => [
    [`before ${name}`, request(RESET)],
    [name, { ...request(script, text), headers: { 'X-Left': '{{cart}} {{carts}} {{token}}' } }],
  ]),
]);

const arrived = (sent) => sent.map(({ body }) => `${body}`.replace(/[0-9a-f-]{36}/, 'GUID'));

for (const sandbox of ['safe', 'developer']) {
  test(`in ${sandbox} mode, a value that a later script changes is never sent as it was`, async (t) => {
    const send = (script) =>
      sendThrough(bruno(sandbox), requests, VARIABLES, script, ['--json-file-path', 'rows.json']);
    const [plain, signed] = [await send(false), await send(true)];
    const reports = signed.output.split(/^(?=\[\d+\.yml\]|\d+ \()/m);
    const reportOn = (name) =>
      reports.filter((text) => /\d+/.exec(text)?.[0] === `${Object.keys(requests).indexOf(name)}`);
    const left = ([{ headers }]) => headers['x-left'].replace(/[\d.e-]+$/, 'TOKEN');

    for (const [name, [, , arrives, refused]] of Object.entries(CASES)) {
      // Safe mode hands over copies.
      if (sandbox === 'safe' && name.endsWith('in place')) continue;
      await t.test(name, () => {
        const [alone, sent] = [plain.find(name), signed.find(name)];
        assert.deepEqual([arrived(alone), arrived(sent)], [[arrives], refused ? [] : [arrives]]);
        if (refused) assert.match(reportOn(name).join(), new RegExp(`did not send this request: .* "${refused}"`));
        // The headers show that the variables are as the script left them.
        else assert.deepEqual([sent[0].valid, left(sent)], [true, left(alone)]);
      });
    }
  });

  test(`in ${sandbox} mode, a change that no script waits for does not end the run`, async () => {
    const cases = {
      called: request(CALLED['new cart']),
      reset: request(RESET),
      'a request': request("bru.runRequest('0');", '{{cart}}'),
      'reset when that is over': request(`await bru.sleep(300); ${RESET}`),
      'a timer': request("setTimeout(() => bru.setVar('cart', 'late'), 20);", '{{cart}}'),
      waiting: request('await bru.sleep(300);'),
      last: request(undefined, '{{cart}}'),
    };
    const { seen, find } = await sendThrough(bruno(sandbox), cases, VARIABLES);
    assert.deepEqual(arrived(find('last')), ['late']);
    // Each is refused if the change comes first. If not, it goes out with the value that the variable still has.
    for (const name of ['a request', 'a timer']) assert.match(arrived(find(name)).join(), /^(old)?$/, name);
    assert.ok(seen.every(({ valid }) => valid));
  });
}
