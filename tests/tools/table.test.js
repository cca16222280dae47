// The table of requests, through each real tool's command line.

import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { toolExample } from '../support/docs.js';
import { SECRET } from '../support/oracle.js';
import { CASES, VARIABLES } from './cases.js';
import { HOSTS } from './hosts.js';

const REFUSAL = /px-hmac did not send this request: \w|px-hmac: if Bruno stops/;

for (const { name: host, tool, send } of HOSTS) {
  const forTool = (setting) => (typeof setting === 'object' ? setting[tool] : setting);
  const named = ([name, request]) => ({
    ...request,
    name,
    headers: { ...request.headers, 'X-Case': encodeURIComponent(name) },
  });

  async function sendAll(cases, variables, script = true, flags = []) {
    const { seen, origin, close } = await startChecker();
    const all = { origin, hmac_secret: SECRET, ...VARIABLES, ...variables };
    const result = await send(Object.entries(cases).map(named), JSON.parse(JSON.stringify(all)), script, flags).finally(
      close,
    );
    return {
      ...result,
      seen,
      find: (name) => seen.filter(({ headers }) => headers['x-case'] === encodeURIComponent(name)),
    };
  }

  describe(host, () => {
    test('the table', async (t) => {
      const cases = Object.fromEntries(Object.entries(CASES).filter(([, { only }]) => only?.includes(tool) ?? true));
      const [plain, signed] = [await sendAll(cases, {}, false), await sendAll(cases)];
      assert.ok(plain.seen.length > 0 && signed.seen.length > 0, signed.output.slice(0, 2000));
      assert.ok(!signed.output.includes(SECRET));
      assert.match(signed.output.replace(/[\s│]+/g, ' '), /no \/api\/v1, so this request goes/);

      for (const [name, { want, differs, has }] of Object.entries(cases)) {
        await t.test(name, () => {
          const [sent, ...more] = signed.find(name);
          if (forTool(want) === 'refuse') return assert.equal(sent, undefined);
          assert.ok(sent && more.length === 0, 'it is sent once');
          assert.ok(
            forTool(want) === 'unsigned' ? !sent.signed : sent.valid,
            `${sent.target} ${sent.body.subarray(0, 200)}`,
          );
          assert.match(`${sent.body}`, has ?? /^/);
          const summary = ({ method, target, body, headers }) => [
            method,
            target,
            body.toString('latin1'),
            headers['content-type'],
          ];
          if (forTool(differs)) assert.doesNotMatch(decodeURI(sent.target) + sent.body, /\$guid|""/);
          else assert.deepEqual(summary(sent), summary(plain.find(name)[0]));
        });
      }
    });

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

    if (tool === 'bruno') {
      test('a redirect is not followed', async () => {
        const { seen } = await sendAll({ moved: { method: 'GET', path: '/api/v1/a?to=b' } });
        assert.deepEqual(
          seen.map(({ valid }) => valid),
          [true],
        );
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
      test('the legacy sandbox fails loudly, and sends no signature', async () => {
        const { seen, status, output } = await sendAll({ JSON: CASES.JSON }, {}, true, ['--legacy-sandbox']);
        assert.ok(status !== 0 && !seen.some(({ signed }) => signed));
        assert.match(output, /cannot sign in the legacy sandbox/);
      });
    }

    if (tool === 'httpyac') {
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
          seen.map(({ valid }) => valid),
          [true, true, true, true],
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
