// The undocumented behaviour that script/internals.ts relies on. The first tests fail when a new runtime changes it.
// The others switch each piece off: no request may then be changed and valid, and the user must be told the cause.
// Needs: postman

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { bytesOf, collectionOf, FORMS, stateOf } from './forms.js';
import { get, post, RUNNERS, RUNTIMES, raw, runAltered } from './runners.js';

const checker = await startChecker();
after(checker.close);

const PARTS = ['cookies', 'variables', 'environment', 'collectionVariables', 'globals', 'request'];

/** A folder's script, and then a request's script that logs what the signer needs to be true. No signer takes part. */
const PROBES = {
  "each later script's pm gets its test by assignment, from a shared prototype": [
    `Object.defineProperty(Object.getPrototypeOf(pm), 'test', { configurable: true, set(value) {
      Object.defineProperty(this, 'test', { value });
      this.wasComplete = Boolean(this.request && this.variables && this.info);
    } });`,
    'console.log(pm.wasComplete);',
    'true',
  ],
  'the parts are serialised in order, after callbacks, even after a throw': [
    '',
    `const order = [];
    for (const name of ${JSON.stringify(PARTS)}) {
      const own = pm[name].toJSON;
      Object.defineProperty(pm[name], 'toJSON', { value() {
        if (order.push(name) > 6) console.log(order.join());
        return own.call(this);
      } });
    }
    setTimeout(() => { order.push('timer'); throw new Error('late'); }, 1);`,
    ['timer', ...PARTS].join(),
  ],
  'a scope tracks its mutations': [
    '',
    "pm.environment.set('a', 1); console.log(pm.environment.mutations.count());",
    '1',
  ],
  'a stack trace shows Node': ['', 'console.log(/evalmachine/.test(new Error().stack));', 'true'],
  'what the global object inherits outlives a throw': [
    "Object.getPrototypeOf(Function('return this')()).lasting = 7; throw new Error('mine');",
    'console.log(lasting);',
    '7',
  ],
  'events have their v2 names': ['', 'console.log(pm.info.eventName);', 'prerequest'],
};

for (const runner of ['newman 5', 'newman 6.0', 'newman', 'app']) {
  for (const [name, [folder, script, expected]] of Object.entries(PROBES)) {
    test(`${runner}: ${name}`, async () => {
      const [{ logs }] = await RUNNERS[runner](collectionOf([{ request: get('/a'), folder, script }]), checker);
      assert.deepEqual(logs, [expected]);
    });
  }

  test(`${runner}: console.clear exists where JSON comments are stripped, and an illegal header stops a request`, async () => {
    const cases = [
      { request: post(raw('1// c', 'json')), script: "console.log('clear' in console);" },
      { request: get('/a', { header: [{ key: 'a b', value: '' }] }) },
    ];
    const [commented, illegal] = await RUNNERS[runner](collectionOf(cases), checker);
    assert.deepEqual(commented.logs, [String(`${commented.sent.body}` === '1')]);
    assert.deepEqual([illegal.all, /"a b"/.test(illegal.failures)], [[], true]);
  });
}

/** Runs `code` at the top of every script. */
const withCode = (code) => (event, options, execute) =>
  execute({ ...event, script: { exec: [code, ...event.script.exec] } }, options);
/** Edits what each pre-request script hands back to Postman. */
const withResult = (change) => async (event, options, execute) => {
  const [error, result] = await execute(event, options);
  if (event.listen === 'prerequest') change(result);
  return [error, result];
};
const HIDES = /this version of Postman hides/;

/** How the runtime differs, and what the user must be told about each request that is not valid. */
const SWITCHED_OFF = {
  'the prototype of pm cannot be changed': [withCode('Object.preventExtensions(Object.getPrototypeOf(pm));'), HIDES],
  'pm.test is not assigned': [
    withCode(`Object.defineProperty(pm, 'test', { writable: false });
      setImmediate(() => delete Object.getPrototypeOf(pm).test);`),
    HIDES,
  ],
  'the parts are serialised in another way': [
    withCode(
      "Object.defineProperty(pm.globals, 'toJSON', { value: () => ({}), configurable: false, writable: false });",
    ),
    /does not tell px-hmac when a script ends/,
  ],
  "the variables' JSON is copied at once": [
    withResult(({ _variables }) => {
      _variables.values = _variables.values.filter(({ key }) => !key.startsWith('px_hmac_'));
    }),
    /does not tell px-hmac when a script ends/,
  ],
  'scopes hide their mutations': [
    async (...script) => {
      const [error, result] = await withCode('delete pm.environment.mutations;')(...script);
      result.environment.mutations = { stream: result.environment.values.map(({ key, value }) => [key, value]) };
      return [error, result];
    },
    HIDES,
  ],
  'a stack trace does not show Node': [
    withCode('Error.stackTraceLimit = 0;'),
    /a browser picks|another body|another URL|signature may be wrong/,
  ],
  'console.clear is gone': [
    withCode('delete console.clear; delete Object.getPrototypeOf(console).clear;'),
    /another body/,
  ],
  'the global object inherits nothing new': [
    withCode("Object.preventExtensions(Object.getPrototypeOf(Function('return this')()));"),
    /^$/,
  ],
};

const multipart = { mode: 'formdata', formdata: [{ key: 'qty', value: '1' }] };
const CASES = [
  { request: post(raw('{{id}}')), script: "pm.environment.set('id', 'order-7');" },
  { request: post(raw('{{$guid}}')), script: "pm.request.body.raw = pm.request.body.raw.replace('{{$guid}}', '8');" },
  { request: post(raw('{{qty}}')), script: "pm.environment.set('qty', '2');" },
  {
    request: post(multipart),
    script: "pm.request.headers.add({ key: 'x-count', value: pm.request.headers.count() });",
  },
  { request: get('/a?q={{qty}}'), script: "pm.request.url.query.add({ key: 'tip', value: '5' });" },
  { request: post(raw('{} // why', 'json')) },
  { request: get('/a') },
];
const options = { variables: { id: '{{$guid}}', qty: '1' } };
const plain = await RUNNERS.app(collectionOf(CASES), checker, options);

for (const [name, [around, says]] of Object.entries(SWITCHED_OFF)) {
  test(`switched off: ${name}`, async () => {
    const results = await runAltered(RUNTIMES.app, around, await FORMS.copy(collectionOf(CASES)), checker, options);
    for (const [at, result] of results.entries()) {
      if (stateOf(result) === 'valid') assert.equal(bytesOf(result.sent), bytesOf(plain[at].sent), `${at}`);
      else assert.match(result.failures.join(), says, `${at}`);
    }
    const isHarmless = says.test('');
    assert.equal(
      results.every((result) => stateOf(result) === 'valid'),
      isHarmless,
    );
  });
}

test('switched off: each script has a sandbox of its own, which only a second script can reveal', async () => {
  const isolate = withCode('Object.setPrototypeOf(pm, Object.create(Object.getPrototypeOf(pm)));');
  const cases = [{ request: post(raw('{{$guid}}')) }, ...CASES.slice(0, 5)];
  const results = await runAltered(RUNTIMES.app, isolate, await FORMS.copy(collectionOf(cases)), checker, options);
  assert.deepEqual(results.map(stateOf), ['valid', 'stopped', 'stopped', 'wrong', 'stopped', 'wrong']);
  for (const { failures } of results) assert.match(failures.join(), HIDES);
});

test('switched off: an illegal header name does not stop a request', async () => {
  const dropIllegal = withResult(({ request }) => {
    request.header = request.header.filter(({ key }) => !key.includes(' '));
  });
  const collection = await FORMS.copy(collectionOf([{ request: get('/a') }]));
  const [result] = await runAltered(RUNTIMES.app, dropIllegal, collection, checker, { variables: { hmac_secret: '' } });
  assert.deepEqual(result.all, []);
  assert.match(result.failures.join(), /did not send this request: hmac_secret is not set/);
});
