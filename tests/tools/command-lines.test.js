// The requests in cases.js, sent through each real tool's command line.
// Needs: bruno, hoppscotch, httpyac, postman

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { toolExample } from '../support/docs.js';
import { project } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { bruno } from './bruno.js';
import { CASES } from './cases.js';
import { HOSTS } from './hosts.js';
import { sendThrough } from './sending.js';

const REFUSAL = /px-hmac did not send this request: \w/;

/** Newman breaks a long line in the middle of a word. */
const withoutSpaces = (text) => text.replaceAll(' ', '');
const afterApi = ({ target, body }) => `${target.replace('/api/v1', '')} ${body}`.trimEnd();
const summary = ({ method, target, body, headers }) => [
  method,
  target,
  body.toString('latin1'),
  headers['content-type'],
];

for (const { name: host, tool, traits = [], send } of HOSTS) {
  const forHost = (setting) =>
    setting?.constructor === Object ? setting[[...traits, tool].find((name) => name in setting)] : setting;
  const sendAll = (...rest) => sendThrough(send, ...rest);
  // With URL Encoding off, Bruno runs only what that setting bears on.
  const isSecondRun = tool === 'bruno' && !traits.includes('encoding');
  const applies = ({ only, body, want }) =>
    (only?.includes(tool) ?? true) && !(isSecondRun && body && !['unsigned', 'wrong'].includes(want));

  describe(host, () => {
    test('each case is sent as expected, or is refused with its reason', async (t) => {
      const cases = Object.fromEntries(Object.entries(CASES).filter(([, request]) => applies(request)));
      const [plain, signed] = [await sendAll(cases, {}, false), await sendAll(cases)];
      assert.ok(plain.seen.length > 0 && signed.seen.length > 0, signed.output.slice(0, 2000));
      assert.ok(!signed.output.includes(SECRET));
      for (const reason of ['its URL has no /api/v1', 'it has its own X-PX-Request-ID']) {
        const message = `does not sign this request, because ${reason}`;
        assert.ok(withoutSpaces(signed.text).includes(withoutSpaces(message)), message);
      }
      for (const what of tool === 'hoppscotch' ? ['repeated name', 'long number', 'an escape'] : [])
        assert.match(signed.text, new RegExp(`${what} is sent as entered`));

      for (const [name, request] of Object.entries(cases)) {
        const [want = 'accept', says = REFUSAL, arrives, differs] = ['want', 'says', 'arrives', 'differs'].map((key) =>
          forHost(request[key]),
        );
        await t.test(name, () => {
          const [sent, ...more] = signed.find(name);
          if (want === 'refuse') {
            assert.equal(sent && afterApi(sent), undefined);
            return assert.match(signed.toldAbout(name), says);
          }
          assert.ok(sent && more.length === 0, 'it is sent once');
          const verdict = sent.valid ? 'accept' : sent.signed ? 'wrong' : 'unsigned';
          assert.equal(verdict, want, afterApi(sent).slice(0, 200));
          if (arrives) (arrives instanceof RegExp ? assert.match : assert.equal)(afterApi(sent), arrives);
          if (differs) assert.doesNotMatch(decodeURI(sent.target) + sent.body, /\$guid|""/);
          else assert.deepEqual(summary(sent), summary(plain.find(name)[0]));
        });
      }
    });

    if (isSecondRun) return;

    test('with no usable secret, nothing is sent, and the run fails and says why', async () => {
      for (const secret of [undefined, '', ...(tool === 'httpyac' ? [] : ['{{nobody}}'])]) {
        const { seen, status, output } = await sendAll({ JSON: CASES.JSON }, { hmac_secret: secret });
        assert.deepEqual(seen, []);
        assert.notEqual(status, 0);
        assert.match(output, REFUSAL);
        assert.match(output, /hmac_secret/);
      }
    });

    test('hmac_debug prints the message, masked, and the secret may refer to a variable', async () => {
      const request = {
        method: 'POST',
        path: '/api/v1/a?key=K3Y&q=1&access_token=T0K',
        body: { json: '{"key":"K3Y","n":1,"u":"?api_key=K","s":"{{prod}}"}' },
      };
      const { seen, output } = await sendAll(
        { debug: request },
        { hmac_debug: 'true', prod: SECRET, hmac_secret: '{{prod}}' },
      );
      assert.ok(seen[0].valid);
      assert.ok(
        output
          .replace(/[\s│]/g, '')
          .includes(
            `signed:${seen[0].ts}/a?key=***&q=1&access_token=***{"key":***,"n":1,"u":"?api_key=***","s":"***"}`,
          ),
        output,
      );
    });

    if (tool !== 'postman') {
      test('hmac_hosts leaves a request to any other host alone', async () => {
        const request = { JSON: CASES.JSON };
        const named = await sendAll(request, { hmac_hosts: 'api.test, 127.0.0.1' });
        const other = await sendAll(request, { hmac_hosts: 'api.test', hmac_secret: undefined });
        assert.deepEqual([named.seen[0].valid, other.seen[0].signed], [true, false]);
        assert.deepEqual(summary(other.seen[0]), summary(named.seen[0]));
        assert.match(other.text, /hmac_hosts does not name its host, 127\.0\.0\.1/);
      });
    }

    if (tool === 'bruno') {
      const moved = { moved: { method: 'GET', path: '/api/v1/a?to=b' } };
      const hops = ({ seen }) => seen.map(({ target, valid }) => [target, valid]);
      const sandbox = traits.includes('safe') ? 'safe' : 'developer';

      test("a redirect is followed only where safe mode hides the request's settings", async () => {
        const first = ['/api/v1/a?to=b', true];
        assert.deepEqual(hops(await sendAll(moved)), sandbox === 'safe' ? [first, ['/api/v1/b', false]] : [first]);
        assert.deepEqual(hops(await sendThrough(bruno(sandbox, { followRedirects: false }), moved)), [first]);
      });

      test("a .bru collection is signed, with a data file's values", async () => {
        const flags = ['--json-file-path', 'rows.json'];
        const request = { row: { method: 'GET', path: '/api/v1/menu?q={{item}}' } };
        assert.deepEqual(hops(await sendThrough(bruno(sandbox, {}, 'bru'), request, {}, true, flags)), [
          ['/api/v1/menu?q=from%20the%20file', true],
        ]);
      });

      test('a form that a script made is encoded as Bruno would', async () => {
        const request = (more) => ({
          late: { ...CASES['a form'], script: `req.setBody({ a: [1, 2], b: 'x y', c: { d: null } });\n${more}` },
        });
        const [plain, signed] = [
          await sendAll(request(''), {}, false),
          await sendAll(request(toolExample('// In Bruno')), {}, false),
        ];
        assert.deepEqual([signed.seen[0].valid, signed.seen[0].body], [true, plain.seen[0].body]);
      });

      test("the module signs after a request's own script", async () => {
        const script = `req.setBody({ late: '{{item}}' });\n${toolExample('// In Bruno')}`;
        const { seen } = await sendAll({ late: { ...CASES.JSON, script } }, {}, false);
        assert.deepEqual(
          seen.map(({ valid, body }) => [valid, `${body}`]),
          [[true, '{"late":"a b"}']],
        );
      });
    }

    if (tool === 'hoppscotch') {
      test("a refusal is in the request's error, since the app shows no console then", async () => {
        const { text } = await sendAll({ JSON: CASES.JSON }, { hmac_secret: '' });
        assert.match(text, /Method must be a valid HTTP token \["PX-HMAC DID NOT SEND THIS REQUEST: HMAC_SECRET/);
      });

      test('the legacy sandbox fails loudly, and sends no signature', async () => {
        const { seen, status, output } = await sendAll({ JSON: CASES.JSON }, {}, true, ['--legacy-sandbox']);
        assert.ok(status !== 0 && !seen.some(({ signed }) => signed));
        assert.match(output, /cannot sign in the legacy sandbox/);
      });
    }

    if (tool === 'httpyac') {
      test('only httpYac 4, which has no parseMetaData hook, is called too old', async (t) => {
        assert.doesNotMatch((await sendAll({ JSON: CASES.JSON })).output, /too old/);
        const warn = t.mock.method(console, 'warn', () => {});
        const { configureHooks } = createRequire(join(project({}), 'index.js'))('px-hmac/httpyac');
        configureHooks({ hooks: { onRequest: { addHook() {} } } });
        assert.match(warn.mock.calls[0].arguments[0], /httpYac is too old.*5\.7\.0/);
      });

      test('each hop of a redirect is signed, and another origin gets no signature', async (t) => {
        const other = await startChecker();
        t.after(other.close);
        const moved = (to) => ({ ...CASES.JSON, path: `/api/v1/a?to=${to}` });
        const { seen, output } = await sendAll({
          own: moved('b'),
          api: moved(`${other.origin}/api/v1/b`),
          page: moved(`${other.origin}/b`),
        });
        assert.deepEqual(
          seen.map((sent) => [sent.valid, sent.method, afterApi(sent)]),
          ['/a?to=b', '/b', `/a?to=${other.origin}/api/v1/b`, `/a?to=${other.origin}/b`].map((target) => [
            true,
            'POST',
            `${target} ${CASES.JSON.body.json}`,
          ]),
        );
        assert.deepEqual(
          other.seen.map(({ target, signed }) => [target, signed]),
          [['/b', false]],
        );
        assert.match(output, /leads to another origin/);
      });
    }
  });
}
