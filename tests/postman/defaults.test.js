// What is not signed by default: a request with its own header, and a request to another service.
// Needs: postman

import assert from 'node:assert/strict';
import dns from 'node:dns';
import { after, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { expectedHeader, SECRET } from '../support/oracle.js';
import { warningsOf } from './convert.js';
import { CHECK, collectionOf, FORMS, stateOf } from './forms.js';
import { PAYTRONIX_LIKE } from './paytronix-like.js';
import { auth, event, get, post, RUNNERS, raw } from './runners.js';

const checker = await startChecker();
after(checker.close);

// In this process, every name is the loopback server.
const { lookup } = dns;
dns.lookup = (_, ...rest) => lookup('127.0.0.1', ...rest);

const own = (value) => ({ header: [{ key: 'x-px-request-id', value }] });
/** px-hmac postman keeps the script, because other code uses its variable. */
const LEFTOVER = `${PAYTRONIX_LIKE}\nconsole.log(now);`;

for (const [name, sign] of Object.entries(FORMS)) {
  test(`${name}: a request's own signature is sent as it is, and the console says so`, async () => {
    const expired = expectedHeader(SECRET, '/api/v1/a', '{}', Date.now() - 600_000);
    const cases = [
      { request: post(raw('{}'), undefined, own('bogus')) },
      { request: post(raw('{}'), undefined, own('')) },
      { request: post(raw('{}'), undefined, own(expired)) },
      { request: post(raw('{}')), script: "pm.request.headers.upsert({ key: 'X-PX-Request-ID', value: 'late' });" },
      { request: post(raw('{}')), folder: LEFTOVER.replace('hmac_secret', 'item') },
      { request: post(raw('{}')), folder: LEFTOVER, script: "pm.request.body.raw = 'tampered';" },
    ];
    const results = await RUNNERS.newman(await sign(collectionOf(cases)), checker);
    assert.deepEqual(
      results.slice(0, 4).map(({ sent }) => sent.headers['x-px-request-id']),
      ['bogus', '', expired, 'late'],
    );
    for (const result of results) {
      assert.deepEqual([stateOf(result), result.failures], ['wrong', []]);
      assert.equal(result.logs.filter((line) => /px-hmac.*its own X-PX-Request-ID/.test(line)).length, 1);
    }
  });

  test(`${name}: the header of a leftover copy of Paytronix's script is replaced`, async () => {
    const request = post(raw('{"item":"{{item}}"}'));
    const addsAgain = LEFTOVER.replace('upsert', 'add');
    const cases = [
      { request, collection: LEFTOVER },
      { request, folder: LEFTOVER, script: "pm.variables.set('item', 'late');" },
      { request, folder: addsAgain, script: addsAgain },
    ];
    for (const runner of ['newman 5', 'newman', 'app']) {
      const results = await RUNNERS[runner](await sign(collectionOf(cases)), checker);
      assert.deepEqual(
        results.map((result) => [stateOf(result), `${result.sent.body}`, ...result.failures]),
        ['a b', 'late', 'late'].map((item) => ['valid', `{"item":"${item}"}`]),
      );
    }
  });
}

test('with no hmac_hosts, only loopback is signed here, and the check names a host that refuses', async () => {
  const at = (host) => ({ request: { url: `${checker.origin.replace('127.0.0.1', host)}/api/v1/a?key=PRIVATE` } });
  const cases = ['localhost', 'api.localhost', 'loyalty.example.test', '127.0.0.1.example.test'].map(at);
  const collection = await FORMS.pasted(collectionOf(cases));
  const results = await RUNNERS.app(collection, checker);
  assert.deepEqual(results.map(stateOf), ['valid', 'valid', 'unsigned', 'unsigned']);
  for (const told of [results[2].logs, results[2].failures])
    assert.match(told.join(), /^(?!.*PRIVATE)px-hmac.*hmac_hosts does not name its host, loyalty\.example\.test/);

  const named = await RUNNERS.app(collection, checker, { variables: { hmac_hosts: 'Loyalty.example.test' } });
  assert.deepEqual(named.map(stateOf), ['unsigned', 'unsigned', 'valid', 'unsigned']);
  assert.deepEqual(
    named.flatMap(({ failures }) => failures),
    [],
  );
});

test('the check is silent when another service accepts its unsigned request', async (t) => {
  const other = await startChecker({ answer: (_, response) => response.end() });
  t.after(other.close);
  const cases = [{ request: { url: `${other.origin.replace('127.0.0.1', 'loyalty.example.test')}/api/v1/a` } }];
  const [result] = await RUNNERS.app(await FORMS.pasted(collectionOf(cases)), other);
  assert.deepEqual([stateOf(result), result.failures], ['unsigned', []]);
});

test('the check names inherited auth that a pasted script cannot see, and a signer that did not run', async () => {
  const inherited = auth('apikey', { key: 'key', value: 'PRIVATE', in: 'query' });
  const [hidden] = await RUNNERS.app(await FORMS.pasted(collectionOf([{ request: get('/a'), inherited }])), checker);
  assert.equal(stateOf(hidden), 'wrong');
  assert.match(hidden.failures.join(), /^(?!.*PRIVATE).*inherited auth.*run "px-hmac postman"/);

  const [alone] = await RUNNERS.app({ event: [event('test', CHECK)], item: [{ request: get('/a') }] }, checker);
  assert.equal(stateOf(alone), 'unsigned');
  assert.match(alone.failures.join(), /went out unsigned, because the signer did not run/);
});

test("a test that spoils the signature of Paytronix's script is still refused in a signed copy", async () => {
  const request = post(raw('{}'));
  const spoilsHeader = "pm.request.headers.one('X-PX-Request-ID').value += 'x';";
  const cases = [
    { request, script: `${PAYTRONIX_LIKE}\npm.request.body.raw = 'tampered';` },
    { request, script: `${PAYTRONIX_LIKE}\npm.request.body.update('tampered');` },
    { request, script: `${PAYTRONIX_LIKE}\npm.request.url.query.add({ key: 'a', value: 'b' });` },
    {
      request,
      script: `pm.variables.set('hmac_secret', 'wrong');\n${PAYTRONIX_LIKE}\npm.variables.unset('hmac_secret');`,
    },
    { request, folder: PAYTRONIX_LIKE, script: spoilsHeader },
  ];
  const results = await RUNNERS.newman(await FORMS.copy(collectionOf(cases)), checker);
  assert.deepEqual(
    results.map(stateOf),
    cases.map(() => 'wrong'),
  );
});

test('the summary says that a script cannot remove the signature', async () => {
  const cases = [{ request: get('/a'), script: "pm.request.headers.remove('X-PX-Request-ID');" }];
  assert.match(await warningsOf(JSON.stringify(collectionOf(cases))), /removes X-PX-Request-ID.*"px-hmac: off"/);
});
