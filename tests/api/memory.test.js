import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createContext, runInContext } from 'node:vm';
import { ENGINES, packageFile, readPackageFile, succeed } from '../support/installed.js';
import { expectedHeader, headerOver, TS } from '../support/oracle.js';

const MIB = 1024 * 1024;
const SPY = `memories = [];
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct(...args) {
    const instance = Reflect.construct(...args);
    memories.push(instance.exports.memory);
    return instance;
  } });
  ArrayBuffer = new Proxy(ArrayBuffer, { construct(target, args) {
    memories.push({ buffer: new target(...args) });
    return memories.at(-1).buffer;
  } });`;

/** Every memory that a new copy of the package has had, after `use`. */
function memoriesAfter(engine, use, globals) {
  const context = createContext({ TextEncoder, TextDecoder, ...globals });
  use(
    runInContext(
      `${SPY}${readPackageFile(engine === 'wasm' ? 'px-hmac.min.js' : 'px-hmac.nowasm.min.js')}; PxHmac`,
      context,
    ),
  );
  assert.ok(context.memories.length > 0);
  return Buffer.concat(Array.from(context.memories, ({ buffer }) => Buffer.from(buffer)));
}

const WRONG = headerOver('another', '/a', '', TS);
const CALLS = {
  signRequest: (px, secret) => px.signRequest(secret, '/api/v1/a', 'body', TS),
  'a signer, finished': (px, secret) => px.createSigner(secret, '/api/v1/a', TS).update('body').finish(),
  'a call in which memory grows': (px, secret) => px.signRequest(secret, `/api/v1/${'a'.repeat(99_999)}`, '', TS),
  'a refused URL': (px, secret) => assert.throws(() => px.signRequest(secret, '/a', '', TS)),
  verifyRequest: (px, secret) =>
    assert.throws(() => px.verifyRequest([secret, secret], '/api/v1/a', 'body', WRONG, { now: TS })),
  diagnose: (px, secret) => px.diagnose(secret, '/api/v1/a', 'body', WRONG, { now: TS }),
};

for (const engine of Object.keys(ENGINES)) {
  // Whatever is left that depends on the secret would differ, be it the secret, a padded key or a hash state.
  test(`${engine}: after a call, the module's memory is the same for any secret`, () => {
    for (const [name, call] of Object.entries(CALLS)) {
      for (const repeat of [4, 30, 100]) {
        const [first, second] = ['12ab34cd', 'fe98dc76'].map((text) =>
          memoriesAfter(engine, (px) => call(px, text.repeat(repeat))),
        );
        assert.equal(
          first.findIndex((byte, at) => byte !== second[at]),
          -1,
          name,
        );
      }
    }
  });

  test(`${engine}: explainRequest leaves its results there, and no more`, () => {
    const secret = '12ab34cd'.repeat(4);
    const memory = memoriesAfter(engine, (px) => px.explainRequest(secret, '/api/v1/a', 'body', TS));
    assert.ok(
      memory.includes(`${TS}/abody`.slice(-5)) ||
        memory.includes(expectedHeader(secret, '/api/v1/a', 'body').slice(-20)),
    );
    for (const pad of [0, 0x36, 0x5c])
      assert.ok(!memory.includes(Buffer.from(secret.slice(-8)).map((byte) => byte ^ pad)));
  });

  const inNewProcess = async (code) => {
    const source = `import * as px from ${JSON.stringify(pathToFileURL(packageFile(ENGINES[engine])))};\n${code}`;
    return JSON.parse((await succeed([process.execPath, '--expose-gc', '--input-type=module', '-e', source])).stdout);
  };

  // The bundled encoder of nowasm leaves garbage, which is collected as it goes.
  const mostMib = engine === 'wasm' ? 16 : 48;
  test(`${engine}: a body of 256 MiB adds under ${mostMib} MiB`, async () => {
    const size = 256 * MIB;
    const { headers, addedKib } = await inNewProcess(`
      const bytes = Buffer.alloc(${size}, 'a');
      const bodies = [bytes, bytes.toString('latin1')];
      px.signRequest('s', '/api/v1', bytes.subarray(0, ${MIB}));
      const before = process.resourceUsage().maxRSS;
      const headers = bodies.map((body) => px.signRequest('s', '/api/v1', body, ${TS}));
      console.log(JSON.stringify({ headers, addedKib: process.resourceUsage().maxRSS - before }));`);
    assert.deepEqual(headers, Array(2).fill(expectedHeader('s', '/api/v1', Buffer.alloc(size, 'a'))));
    assert.ok(addedKib < mostMib * 1024, `${addedKib} KiB`);
  });

  test(`${engine}: a million calls, valid and not, leave memory flat`, async () => {
    const { growth, outcomes } = await inNewProcess(`
      Error.stackTraceLimit = 0;
      const header = px.signRequest('s', '/api/v1', '', 7);
      const calls = [
        () => px.signRequest('s', '/api/v1/a', 'body'),
        () => px.createSigner('s', '/api/v1/a').update('body').finish(),
        () => px.verifyRequest('s', '/api/v1', '', header, { now: 7 }),
        () => px.verifyRequest(['t'], '/api/v1', '', header),
        () => px.explainRequest('s', '/api/v1/a', 'body'),
        () => px.signRequest('s', '/a'),
        () => px.signRequest('s', '/api/v1', '', NaN),
        () => px.parseHeader('!'),
      ];
      const outcomes = calls.map(() => new Set());
      const outcomeOf = (call) => { try { return typeof call(); } catch (error) { return error.code; } };
      const usedAfter = (count) => {
        for (let call = 0; call < count; call++) outcomes[call % calls.length].add(outcomeOf(calls[call % calls.length]));
        gc(); gc();
        return process.memoryUsage().heapUsed + process.memoryUsage().external;
      };
      const before = usedAfter(50_000);
      console.log(JSON.stringify({ growth: usedAfter(1_000_000) - before, outcomes: outcomes.map((each) => [...each].join()) }));`);
    const refusals = ['invalid_url', 'invalid_timestamp', 'malformed_header'];
    assert.deepEqual(outcomes, ['string', 'string', 'object', 'signature_mismatch', 'object', ...refusals]);
    assert.ok(growth < MIB / 2, `${growth} bytes`);
  });

  test(`${engine}: dropped signers hold under 32 MiB, and one under way outlives its engine`, async () => {
    const { most, header } = await inNewProcess(`
      const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
      const before = used();
      const underWay = px.createSigner('s', '/api/v1/a', ${TS}).update('one, ');
      let most = 0;
      for (let count = 1; count <= 200_000; count++) {
        px.createSigner('dropped', '/api/v1/b');
        if (count % 10_000 === 0) most = Math.max(most, used() - before);
      }
      px.signRequest('s', '/api/v1/' + 'a'.repeat(${9 * MIB}));
      console.log(JSON.stringify({ most, header: underWay.update('two').finish() }));`);
    assert.equal(header, expectedHeader('s', '/api/v1/a', 'one, two'));
    assert.ok(most < 32 * MIB, `${most} bytes`);
  });

  test(`${engine}: a dropped signer is wiped when it is collected`, () => {
    const [first, second] = ['12ab34cd', 'fe98dc76'].map((secret) => {
      let collect;
      class Registry {
        constructor(free) {
          this.register = (_, pointer) => {
            collect = () => free(pointer);
          };
        }
      }
      const use = (px) => px.createSigner(secret, '/api/v1/a', TS).update('body') && collect();
      return memoriesAfter(engine, use, { FinalizationRegistry: Registry });
    });
    assert.ok(first.equals(second));
  });
}

test('only a request that is too large is called so, and the cause is kept', async () => {
  const source = `import * as px from ${JSON.stringify(pathToFileURL(packageFile('index.js')))};
    const failure = (call) => { try { call() } catch ({ code, message, cause }) { return [code, /too large/.test(message), cause?.name] } };
    const signer = px.createSigner('s', '/api/v1');
    const results = [failure(() => px.explainRequest('s', '/api/v1', new Uint8Array(${128 * MIB})))];
    const { encodeInto } = TextEncoder.prototype;
    TextEncoder.prototype.encodeInto = () => { throw new EvalError() };
    results.push(failure(() => px.signRequest('s', '/api/v1')), failure(() => signer.update('a')));
    TextEncoder.prototype.encodeInto = encodeInto;
    console.log(JSON.stringify([...results, failure(() => signer.finish()), px.signRequest('s', '/api/v1', '', ${TS})]));`;
  const { stdout } = await succeed([
    process.execPath,
    '--wasm-max-mem-pages=1024',
    '--input-type=module',
    '-e',
    source,
  ]);
  assert.deepEqual(JSON.parse(stdout), [
    ['invalid_body', true, 'RuntimeError'],
    ['engine_failed', false, 'EvalError'],
    ['engine_failed', false, 'EvalError'],
    ['invalid_body', false, null],
    expectedHeader('s', '/api/v1'),
  ]);
});
