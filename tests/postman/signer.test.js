// The script that people paste, in Newman's runtime and in the newer one that the app uses.
// Needs: postman

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { after, describe, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { startChecker } from '../support/checker.js';
import { toolExample } from '../support/docs.js';
import { BIN, packageFile, readPackageFile, startServer, succeed, tool } from '../support/installed.js';
import { seededTest } from '../support/random.js';
import { CASES } from '../tools/cases.js';
import { postmanRequest } from '../tools/newman.js';
import { auth, get, post, RUNNERS, RUNTIMES, raw, runCollection } from './runners.js';

const [SCRIPT, CHECK] = ['postman', 'postman-check'].map((name) => readPackageFile(`tools/${name}.js`));
const checker = await startChecker();
after(checker.close);

/** With the post-response check beside any signer, unless `check` says otherwise. */
function runAll(load, requests, exec, { check = exec && CHECK, ...options } = {}) {
  const item = requests.map(({ behavior, event, ...request }) => ({
    request,
    event,
    protocolProfileBehavior: behavior,
  }));
  const event = [
    { listen: 'prerequest', script: { exec, packages: options.packages } },
    { listen: 'test', script: { exec: check } },
  ];
  return runCollection(load, { event, item }, checker, options);
}

const arrival = ({ sent }) => `${sent.target} ${sent.body}`.replace(/[0-9a-f-]{36}/g, 'GUID');

const COMMENTED = '{"a":1 // one\r\n, "b":"\\\\" /* two */ } /* open';
const FIELDS = [
  { key: 'n', value: 7 },
  { key: 'none' },
  { key: 'off', value: '1', disabled: true },
  { key: '{{item}}', value: 'é\n', contentType: 'text/x' },
];

const SAME_AS_UNSIGNED = [
  ...Object.values(CASES)
    .filter(
      ({ only, want, differs }) =>
        (only?.includes('postman') ?? true) &&
        !want?.postman &&
        typeof want !== 'string' &&
        typeof differs !== 'string',
    )
    .map(postmanRequest),
  ...['GET', 'HEAD', 'COPY', 'PURGE', 'UNLOCK', 'OPTIONS', 'get'].map((method) =>
    post(raw('left over'), undefined, { method }),
  ),
  get('/a', { body: { mode: 'file', file: { src: 'none' } } }),
  post({ ...raw('off'), disabled: true }),
  post(raw(COMMENTED, 'json'), 'text/plain'),
  post(raw(COMMENTED, 'javascript'), 'application/json'),
  post(raw(COMMENTED)),
  post(raw(COMMENTED), undefined, { header: [{ key: 'Content-Type', value: null }] }),
  post(raw(COMMENTED), 'application/vnd.api+json; v=1'),
  post(raw(COMMENTED), '{{type}}'),
  post(raw(COMMENTED), undefined, { header: [{ key: 'Content-Type', value: 'application/json', disabled: true }] }),
  post(raw({ an: 'object', id: '{{path}}' }, 'json')),
  post(raw({ id: '{{quote}}' }, 'json')),
  post({ mode: 'urlencoded', urlencoded: [{ key: 'list', value: [1, 2] }] }),
  post({ mode: 'urlencoded', urlencoded: [{ key: 'a', value: '{{item}}' }] }, 'application/x-www-form-urlencoded', {
    behavior: { disabledSystemHeaders: { 'content-type': true } },
  }),
  get('/a?access_token=typed', auth('oauth2', { accessToken: '{{empty}}' })),
  post(raw('\ud83c\0$& $1')),
  post({ mode: 'urlencoded', urlencoded: FIELDS }, 'application/x-www-form-urlencoded; charset=utf-8'),
  post({ mode: 'urlencoded', urlencoded: FIELDS }, 'application/json'),
  post({ mode: 'urlencoded', urlencoded: [FIELDS[2]] }),
  post(
    { mode: 'formdata', formdata: [...FIELDS.slice(2), FIELDS[0], { key: 'f', type: 'file', disabled: true }] },
    'multipart/form-data; boundary="b"',
  ),
  post({
    mode: 'graphql',
    graphql: { query: '{ a(b: "//{{item}}") }', operationName: 'A', variables: { b: '{{item}}' } },
  }),
  post({ mode: 'graphql', graphql: { query: '{ a }', variables: '' } }, 'application/graphql+json'),
  post({ mode: 'graphql', graphql: { query: '{ a }' } }, undefined, {
    behavior: { disabledSystemHeaders: { 'content-type': true } },
  }),
  get('/a?key=typed&z=1', auth('apikey', { key: 'key', value: 'a#b', in: 'query' })),
  get('/a?', auth('apikey', { key: 'k é=', value: '', in: 'query' })),
  get('/a?key=typed', auth('apikey', { key: 'key', value: 'v' })),
  get('/a', auth('apikey', { key: 'key', value: 7, in: 'query' })),
  get('/a?access_token=typed&z=1', auth('oauth2', { accessToken: 't/+ =', addTokenTo: 'queryParams' })),
  get('/a?access_token=typed', auth('oauth2', { accessToken: 't' })),
  get('/a?access_token=typed', auth('oauth2', {})),
  get('/a', auth('bearer', { token: '{{item}}' })),
  get('/a?q={{query}}'),
  {
    url: {
      host: ['{{origin}}'],
      path: ['api', 'v1', ':id', ':none'],
      variable: [{ key: 'id', value: '{{query}}' }],
      query: [{ key: 'a=', value: 'b&c#d' }, FIELDS[2]],
    },
  },
  { url: ` ${checker.origin.replace('http://', '')}\\api\\v1\\a?b=\\` },
];

const PIECES = [...'a/?&=#% +"\'<>`{}[]|^\\:;@,.~\t\n\x7fé🌮', '..', '%41', '%2e', '{{item}}', '{{nobody}}', ':id'];
const randomText = (pick, more = []) =>
  Array.from({ length: pick([1, 3, 6, 12]) }, () => pick([...PIECES, ...more])).join('');
const randomRequests = (pick) =>
  Array.from({ length: 150 }, () =>
    get(`/${randomText(pick)}`, {
      method: 'POST',
      body: raw(randomText(pick, ['//', '/*', '*/', '\r\n', '"', '\\"']), 'json'),
    }),
  );

for (const [name, load] of Object.entries(RUNTIMES)) {
  describe(`Postman's runtime (${name})`, () => {
    seededTest('the signed request is the one that goes out with no script, and the check is silent', async (pick) => {
      const requests = [...SAME_AS_UNSIGNED, ...randomRequests(pick)];
      const options = { variables: { type: 'application/json', query: 'a&b=c?d#e', quote: 'a"b', empty: '' } };
      const [plain, signed] = [
        await runAll(load, requests, '', options),
        await runAll(load, requests, SCRIPT, options),
      ];
      const summary = ({ sent } = {}) =>
        sent && [sent.method, sent.target, `${sent.body}`, sent.headers['content-type'], sent.headers.authorization];
      const faults = requests.flatMap((request, index) => {
        const [want, got] = [plain[index], signed[index]].map((result) => JSON.stringify(summary(result)));
        const { sent, failures } = signed[index];
        return sent?.valid && want === got && failures.length === 0
          ? []
          : [{ request: JSON.stringify(request), want, got, valid: sent?.valid, failures }];
      });
      assert.deepEqual(faults, []);
    });

    test('a random value is signed wherever it hides, and tests can still read the form', async () => {
      const event = [
        { listen: 'test', script: { exec: "pm.test('form', () => pm.request.body.urlencoded.get('id').length)" } },
      ];
      const requests = ['{{random}}', '{{ran{{rest}}}}'].flatMap((text) => [
        get(`/${text}`),
        post(raw(text)),
        post({ mode: 'graphql', graphql: { query: text } }),
        post({ mode: 'urlencoded', urlencoded: [{ key: 'id', value: text }] }, undefined, { event }),
      ]);
      const results = await runAll(load, requests, SCRIPT, { variables: { random: '{{$guid}}', rest: 'dom' } });
      assert.deepEqual(
        results.map(({ sent, failures }) => [sent.valid, failures]),
        Array(8).fill([true, []]),
      );
      const each = ['/api/v1/GUID ', '/api/v1/a GUID', '/api/v1/a {"query":"GUID"}', '/api/v1/a id=GUID'];
      assert.deepEqual(results.map(arrival), [...each, ...each]);
    });

    test("a data file's values of any type are signed", async () => {
      const data = [null, { a: 1 }, [1, 2], 1e21, false, ''].map((n) => ({ n }));
      const run = (exec) =>
        runAll(load, [get('/{{n}}'), post(raw('<{{n}}>'))], exec, { data, iterationCount: data.length });
      const results = await run(SCRIPT);
      assert.deepEqual(
        results.map(({ sent, failures }) => [sent.valid, failures]),
        Array(12).fill([true, []]),
      );
      assert.deepEqual(results.map(arrival), (await run('')).map(arrival));
    });

    test('each iteration starts from the request as it was typed', async () => {
      const request = post(
        { mode: 'urlencoded', urlencoded: [{ key: 'n', value: '{{n}}' }] },
        undefined,
        auth('apikey', { key: 'key', value: '{{n}}', in: 'query' }),
      );
      const results = await runAll(load, [request], SCRIPT, { data: [{ n: 1 }, { n: 2 }], iterationCount: 2 });
      assert.deepEqual(
        results.map(({ sent }) => `${sent.valid} ${sent.target} ${sent.body}`),
        ['true /api/v1/a?key=1 n=1', 'true /api/v1/a?key=2 n=2'],
      );
    });

    test('what cannot be signed is not sent, and a failed test says what to do', async () => {
      const refusals = [
        [post({ mode: 'file', file: { src: 'package.json' } }), /has a file.*px-hmac proxy/],
        [get('/a?key={{vault:key}}'), /vault:\w+ has no value, or is a secret/],
        [{ url: '{{vault:base}}/a' }, /vault:\w+ has no value, or is a secret/],
        [
          post({ mode: 'urlencoded', urlencoded: [{ key: 'k', value: '{{hidden}}' }] }),
          /vault:\w+ has no value, or is a secret/,
        ],
        [get('/a?key={{masked}}'), /masked has no value.*pm\.vault\.get/],
        [get('/a?key={{behind}}'), /masked has no value/],
        [get('/a?key={{mas{{ked}}}}'), /masked has no value/],
        [get('/a', auth('apikey', { key: 'key', value: '{{behind}}', in: 'query' })), /masked has no value/],
        [post({ mode: 'formdata', formdata: [{ key: 'a', value: 'b', fileName: 'a.json' }] }), /has a file name/],
        [post({ mode: 'urlencoded', urlencoded: [{ key: 'a', value: { b: 1 } }] }), /holds an object/],
        [post(raw('{{loop}}')), /refers to itself/],
        [get('/a', auth('oauth1', { consumerKey: 'k' })), /oauth1 auth/],
        [get('/a', auth('jwt', { addTokenTo: 'queryParam' })), /jwt auth/],
      ];
      const results = await runAll(
        load,
        refusals.map(([request]) => request),
        SCRIPT,
        {
          variables: {
            loop: 'a{{loop}}',
            masked: 'undefined',
            behind: 'a{{masked}}',
            ked: 'ked',
            hidden: '{{vault:key}}',
          },
        },
      );
      refusals.forEach(([, reason], index) => {
        assert.equal(results[index].sent, undefined);
        assert.match(results[index].failures.join(), reason);
      });
    });
  });
}

test('a secret or a list of hosts behind a hidden variable is refused', async () => {
  for (const name of ['hmac_secret', 'hmac_hosts']) {
    const variables = { masked: 'undefined', [name]: 'a{{masked}}' };
    const [{ sent, failures }] = await runAll(RUNTIMES.app, [get('/a')], SCRIPT, { variables });
    assert.equal(sent, undefined);
    assert.match(failures.join(), /scripts? cannot read/);
  }
});

test("under the v3 rules, a body keeps its type, a GET's body is not signed, and a refusal stops the request", async () => {
  const requests = [
    post({ mode: 'formdata', formdata: [{ key: 'a', value: 'b' }] }),
    post({ mode: 'urlencoded', urlencoded: [{ key: 'a', value: '{{$guid}}' }] }),
    get('/a', { body: raw('left over') }),
    get('/a?key={{vault:key}}'),
  ];
  const event = [{ listen: 'prerequest', script: { exec: SCRIPT } }];
  const [multipart, form, leftOver, refused] = await RUNNERS.v3(
    { event, item: requests.map((request) => ({ request })) },
    checker,
  );
  assert.deepEqual(
    [multipart, form].map(({ sent }) => [sent.valid, sent.headers['content-type'].split(';')[0]]),
    [
      [true, 'multipart/form-data'],
      [true, 'application/x-www-form-urlencoded'],
    ],
  );
  assert.match(
    arrival(multipart),
    /^\/api\/v1\/a --(\S+)\r\nContent-Disposition: form-data; name="a"\r\n\r\nb\r\n--\1--\r\n$/,
  );
  assert.equal(arrival(form), '/api/v1/a a=GUID');
  assert.deepEqual([leftOver.sent.valid, `${leftOver.sent.body}`, refused.sent], [true, 'left over', undefined]);
  assert.match(refused.failures.join(), /px-hmac did not send/);
});

test('a secret that a script has set to nothing is refused, though Postman makes a word of it', async () => {
  const event = [
    { listen: 'prerequest', script: { exec: `pm.collectionVariables.set('real', undefined);\n${SCRIPT}` } },
  ];
  const collection = {
    variable: [{ key: 'real', value: 'old', type: 'string' }],
    event,
    item: [{ request: get('/a') }],
  };
  const [{ sent, failures }] = await RUNNERS.app(collection, checker, { variables: { hmac_secret: '{{real}}' } });
  assert.deepEqual([sent, /hmac_secret is not set/.test(failures)], [undefined, true]);
});

test('in a tool with no pm, it points to the proxy', () => {
  assert.throws(() => runInNewContext(SCRIPT), /has no "pm".*px-hmac proxy/);
});

test('px-hmac/postman as a package, which each script loads anew', async () => {
  const id = '@your-team/px-hmac';
  const data = fs.readFileSync(createRequire(packageFile('index.js')).resolve('px-hmac/postman'), 'utf8');
  const script = { packageResolver: (_, done) => done(null, { [id]: { data } }) };
  const event = [{ listen: 'prerequest', script: { exec: "pm.variables.set('item', 'late');" } }];
  const requests = [
    post(raw('{{item}}')),
    { url: '{{origin}}/login' },
    post(raw('{{$guid}} {{item}}'), undefined, { event }),
  ];
  const results = await runAll(RUNTIMES.app, requests, toolExample('// In Postman,'), {
    script,
    packages: { [id]: { id } },
  });
  assert.deepEqual(
    results.map((result) => [result.sent.valid, arrival(result), result.logs.length, ...result.failures]),
    [
      [true, '/api/v1/a a b', 0],
      [false, '/login ', 1],
      [true, '/api/v1/a GUID late', 0],
    ],
  );
});

test('the example collection passes against the mock', async (t) => {
  const { origin } = await startServer(t, [BIN, 'mock', '--port=0']);
  const [collection, environment] = ['collection', 'environment'].map((kind) =>
    packageFile(`tools/example.postman_${kind}.json`),
  );
  const { output } = await succeed([
    tool('newman'),
    'run',
    collection,
    '-e',
    environment,
    '--env-var',
    `base=${origin}/api/v1`,
  ]);
  assert.equal(output.match(/200 OK/g).length, 3);
});
