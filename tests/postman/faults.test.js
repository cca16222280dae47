// Runs in which something else goes wrong. Each is compared with the same run with no signer.
// Needs: postman

import assert from 'node:assert/strict';
import { after, afterEach, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { startChecker } from '../support/checker.js';
import { until } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { seededTest } from '../support/random.js';
import { meaningOf } from '../tools/values.js';
import { convert, warningsOf } from './convert.js';
import { CHECK, SIGNER } from './forms.js';
import { auth, environmentFor, event, get, post, RUNNERS, RUNTIMES, raw } from './runners.js';

let resetAt;
const checker = await startChecker({
  answer(request, response, { headers }) {
    if ((resetAt && headers['x-case'] === resetAt) || /^reset(\d+)\/\1$/.test(headers['x-case']))
      request.socket.destroy();
    // Uneven delays make the users overtake each other.
    else setTimeout(() => response.end(), headers['x-case']?.startsWith('user') ? (checker.seen.length * 37) % 40 : 0);
    return true;
  },
});
after(checker.close);
afterEach(() => {
  resetAt = undefined;
});

const fields = (mode, ...pairs) => post({ mode, [mode]: pairs.map(([key, value]) => ({ key, value })) });
const apiKey = auth('apikey', { key: 'key', value: '{{apiKey}}', in: 'query' });

const REQUESTS = [
  get('/orders?name={{name}}&tip={{tip}}'),
  get('/guests/{{name}}?key=typed', apiKey),
  get('/orders', auth('oauth2', { accessToken: '{{apiKey}}', addTokenTo: 'queryParams' })),
  get('/orders?name={{name}}#top'),
  { url: { host: ['{{origin}}'], path: ['api', 'v1', ':name'], variable: [{ key: 'name', value: '{{name}}' }] } },
  post(raw('{"id":"{{$guid}}","name":"{{name}}"}', 'json')),
  post(raw('{"tip":{{tip}}} // in dollars', 'json')),
  fields('formdata', ['tip', '{{tip}}'], ['name', '{{name}}']),
  fields('urlencoded', ['id', '{{$guid}}'], ['tip', ['{{tip}}', 1]]),
  post({ mode: 'graphql', graphql: { query: '{ order(id: "{{$guid}}") }', variables: '{"tip":{{tip}}}' } }),
];

/** What a script may do to the request. Repeating one of these does not change the result. */
const EDITS = [
  '',
  "pm.variables.set('tip', pm.variables.get('who').length);",
  "pm.request.url.query.upsert({ key: 'note', value: 'for {{name}}' });",
  "pm.request.body?.formdata?.upsert({ key: 'tip', value: '{{apiKey}}' });",
];
const THROWS = [
  "throw new Error('Set store_id first');",
  'null.length;',
  "setTimeout(() => { throw new Error('late'); }, 1);",
];

const PEOPLE = [
  { name: 'Ann Lee', apiKey: 'KEY 1', tip: 1 },
  { name: 'Bob', apiKey: 'KEY-2', tip: 2 },
  { name: 'Zoë', apiKey: 'KEY+3é', tip: 3 },
];
const people = (kind) => PEOPLE.map((values, index) => ({ ...values, who: `${kind}${index}`, hmac_secret: SECRET }));

function collectionOf(
  requests,
  { collection = '', folder = '', request = '', inherited } = {},
  signer = '',
  check = '',
) {
  const script = (code) => (code ? [event('prerequest', code)] : []);
  const item = requests.map((each, index) => ({
    name: `${index}`,
    request: { ...each, header: [{ key: 'x-case', value: `{{who}}/${index}` }] },
    event: script(request),
  }));
  return {
    event: [event('prerequest', `${collection}\n${signer}`), event('test', check)],
    item: [{ name: 'folder', ...inherited, event: script(folder), item }],
  };
}

const FORMS = {
  copy: async (...args) => (await convert(collectionOf(...args))).collection,
  pasted: (requests, scripts) => collectionOf(requests, scripts, SIGNER, CHECK),
};

/** Returns what arrived, each with its `id` and its `meaning`. */
async function send({ runtime, sdk }, collection, { users, ...options }) {
  const scopeOf = (values) =>
    new sdk.VariableScope({ values: Object.entries(values).map(([key, value]) => ({ key, value })) });
  const settings = {
    environment: new sdk.VariableScope({ values: environmentFor(checker) }),
    requester: { useWhatWGUrlParser: true },
    iterationCount: options.data?.length,
    customParallelIterations: Boolean(users),
    // A run with several users never ends by itself, and the default timer would keep the process alive.
    timeout: { global: 0 },
    ...options,
  };
  const run = await new Promise((resolve) =>
    new runtime.Runner().run(new sdk.Collection(collection), settings, (_, run) => resolve(run)),
  );
  const isOver = new Promise((done) => run.start({ done }));
  if (users) {
    // The runtime has no event for a sandbox that is ready.
    await until(() => run.host);
    await sleep(200);
    const iterate = (values, index) => new Promise((next) => run.startParallelIteration(index, scopeOf(values), next));
    await Promise.all(
      users.map(async (values, index) => {
        for (let round = 0; round < 4; round++) await iterate(values, index);
      }),
    );
    run.host.dispose();
  } else await isOver;
  return Promise.all(
    checker.seen.splice(0).map(async (sent) => ({
      id: sent.headers['x-case'],
      valid: sent.valid,
      text: `${sent.target} ${sent.body}`,
      meaning: await meaningOf(sent).then(
        (meaning) => JSON.stringify(meaning).replace(/[0-9a-f-]{36}/g, 'GUID'),
        String,
      ),
    })),
  );
}

function assertSameRequests(signed, plain, about, { mayBeEmpty } = {}) {
  assert.ok(mayBeEmpty || plain.length > 0, about);
  assert.deepEqual(
    signed.map(({ id, valid, meaning }) => [id, valid, meaning]),
    plain.map(({ id, meaning }) => [id, true, meaning]),
    about,
  );
  const guids = signed.flatMap(({ text }) => text.match(/[0-9a-f-]{36}/g) ?? []);
  assert.equal(new Set(guids).size, guids.length, `a {{$guid}} was sent twice: ${about}`);
}

for (const [name, runtime] of Object.entries(RUNTIMES)) {
  for (const [form, sign] of Object.entries(FORMS)) {
    // With stopOnError, an error ends its row. So the server resets request N in a row of its own, and clean rows follow.
    const failing = REQUESTS.map((_, index) => ({ ...PEOPLE[0], who: `reset${index}` }));
    const failEach = (collection) =>
      send(runtime, collection, { data: [...failing, ...people('row')], stopOnError: true });

    test(`${name}, ${form}: after a connection reset, later rows send their own values`, async () => {
      for (const edit of ['', EDITS[2] + EDITS[3]]) {
        const scripts = { collection: edit, inherited: form === 'copy' && apiKey };
        const plain = await failEach(collectionOf(REQUESTS, scripts));
        assertSameRequests(await failEach(await sign(REQUESTS, scripts)), plain, edit);
      }
    });

    test(`${name}, ${form}: a refusal does not affect the next row`, async () => {
      const [first, ...others] = people('row');
      const options = { data: [{ ...first, hmac_secret: '' }, ...others], stopOnError: true };
      const plain = await send(runtime, collectionOf(REQUESTS), { data: others });
      assertSameRequests(await send(runtime, await sign(REQUESTS), options), plain);
    });
  }

  seededTest(`${name}: generated faults in a signed copy`, async (pick) => {
    let compared = 0;
    for (let round = 0; round < 4; round++) {
      const requests = [pick(REQUESTS), pick(REQUESTS), pick(REQUESTS)];
      const scripts = {
        collection: pick(EDITS),
        folder: pick(EDITS),
        request: pick(EDITS),
        inherited: pick([undefined, apiKey]),
      };
      const stopOnError = pick([true, false]);
      const condition = stopOnError ? "if (pm.variables.get('who') === 'row0')" : pick(['', 'if (!pm.request.body)']);
      scripts[pick(['collection', 'folder', 'request'])] += `${condition} ${pick(THROWS)}`;
      resetAt = `row${pick([0, 1])}/${pick([0, 1, 2])}`;
      const options = { data: people('row'), stopOnError };
      const plain = await send(runtime, collectionOf(requests, scripts), options);
      const signed = await send(runtime, await FORMS.copy(requests, scripts), options);
      // Generated faults can stop every request of a run, with or without the signer.
      assertSameRequests(signed, plain, JSON.stringify({ requests, scripts, stopOnError, resetAt }), {
        mayBeEmpty: true,
      });
      compared += plain.length;
    }
    assert.ok(compared > 0);
  });
}

for (const [form, sign] of Object.entries(FORMS)) {
  test(`${form}: with three users at once, none gets another's values validly signed`, async () => {
    const scripts = { collection: EDITS[1], inherited: form === 'copy' && apiKey };
    const alone = await send(RUNTIMES.app, collectionOf(REQUESTS, scripts), { data: people('user') });
    const meanings = new Map(alone.map(({ id, meaning }) => [id, meaning]));
    const signed = await send(RUNTIMES.app, await sign(REQUESTS, scripts), { users: people('user') });
    const valid = signed.filter((sent) => sent.valid);
    assert.deepEqual(
      valid.filter(({ id, meaning }) => meaning !== meanings.get(id)),
      [],
    );
    // A race on Postman's shared request decides the rest.
    const leastShare = form === 'copy' ? 0.9 : 0.7;
    assert.ok(valid.length >= leastShare * 4 * alone.length, `${valid.length} of ${4 * alone.length} were valid`);
  });
}

// The real v3 runner sends nothing after a throw.
for (const [name, run] of Object.entries(RUNNERS).filter(([name]) => name !== 'v3')) {
  test(`${name}: a script that throws at any level does not stop the signing`, async () => {
    for (const level of ['collection', 'folder', 'request']) {
      const collection = await FORMS.copy(REQUESTS.slice(0, 2), { [level]: THROWS[0] });
      const results = await run(collection, checker, { variables: people('row')[0] });
      assert.deepEqual(
        results.map(({ sent }) => sent.valid),
        [true, true],
        level,
      );
    }
  });
}

test('a script that does not compile is named at run time if the signature needs it', async () => {
  const variables = people('row')[0];
  for (const level of ['collection', 'folder']) {
    const collection = await FORMS.copy([get('/a')], { [level]: 'console.log("a"', inherited: apiKey });
    for (const run of [RUNNERS.newman, RUNNERS.app]) {
      const [{ sent, failures }] = await run(collection, checker, { variables });
      assert.equal(sent.valid, false);
      assert.match(
        failures.join('\n'),
        level === 'folder' ? /^px-hmac: .*inherited auth/m : /^px-hmac: .*syntax error/m,
      );
    }
  }
});

test('the warning about a script agrees with each real runtime', async () => {
  const names =
    `CryptoJS data environment globals tests request iteration postman _ atob btoa tv4 xml2Json Backbone cheerio console
    Buffer setTimeout setImmediate responseBody responseCode moment File order escape Map Function bridge require URL Intl`.split(
      /\s+/,
    );
  const sources = [
    ...names.map((name) => `const ${name} = 1;`),
    'var data = 1;',
    '{ const data = 1; }',
    "'use sandbox2';\nconst data = 1;",
    'await 1;',
    'for await (const each of []);',
    '(async () => await 1)();',
    'return;',
    'if (',
  ];
  const item = sources.map((source) => ({ name: source, request: get('/a'), event: [event('prerequest', source)] }));
  // One warning covers several scripts and names only the first few, so each script is also signed alone.
  const warnings = new Map();
  for (const each of item) warnings.set(each.name, await warningsOf({ item: [each] }));
  for (const [runner, warning] of [
    ['newman', /syntax error/],
    ['app', /with a syntax error/],
  ]) {
    const results = await RUNNERS[runner]({ item }, checker);
    assert.deepEqual(
      sources.filter((_, index) => results[index].failures.length > 0),
      sources.filter((source) => warning.test(warnings.get(source))),
      runner,
    );
  }
});
