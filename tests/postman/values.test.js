// Whatever a script puts in a variable, a request means what it means with no signer, or is stopped with the reason.
// Needs: chromium, postman, puppeteer

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { seededTest } from '../support/random.js';
import { postmanRequest } from '../tools/newman.js';
import { faultsIn, generate, NODE_VALUES } from '../tools/values.js';
import { inBrowser } from './browser-build.js';
import { convert } from './convert.js';
import { CHECK, SIGNER } from './forms.js';
import { event, get, post, RUNNERS, raw } from './runners.js';

const checker = await startChecker();
const browser = await inBrowser();
after(() => Promise.all([checker.close(), browser.close()]));

const setters = ['variables', 'environment', 'collectionVariables', 'globals'].map((scope) => `pm.${scope}.set`);
const levels = ['collection', 'folder', 'request'];

/** Postman exports a collection's variables with the type "string", which it casts each new value to. */
function collectionOf(cases, { signer = '', check = '', asOneScript = false } = {}) {
  const own = cases.map(({ name, scripts }) => {
    const code = asOneScript ? Object.values(scripts).join('\n') : (scripts.collection ?? '');
    return `if (pm.info.requestName === '${name}') {\n${code}\n}`;
  });
  const scriptOf = (code) => (asOneScript || !code ? [] : [event('prerequest', code)]);
  return {
    variable: cases.map(({ name }) => ({ key: `b${name}`, value: 'typed', type: 'string' })),
    event: [event('prerequest', [...own, signer].join('\n')), event('test', check)],
    item: cases.map((each) => ({
      event: scriptOf(each.scripts.folder),
      item: [{ name: each.name, request: each.request ?? postmanRequest(each), event: scriptOf(each.scripts.request) }],
    })),
  };
}

const ROUTES = {
  rewritten: { sign: async (cases) => (await convert(collectionOf(cases))).collection },
  'pasted last': {
    asOneScript: true,
    sign: (cases) => collectionOf(cases, { signer: SIGNER, check: CHECK, asOneScript: true }),
  },
};

async function assertSameMeaning(run, cases, options) {
  for (const [route, { asOneScript, sign }] of Object.entries(ROUTES)) {
    const plain = await run(collectionOf(cases, { asOneScript }), checker, options);
    const signed = await run(await sign(cases), checker, options);
    const outcome = (each, at) => ({
      plain: plain[at].sent,
      signed: signed[at].sent,
      told: signed[at].failures.join(),
      mayBeStopped: !each.isOrdinary || (run === browser.run && Boolean(each.body?.multipart)),
    });
    assert.deepEqual({ [route]: await faultsIn(cases, outcome) }, { [route]: [] });
    assert.deepEqual(
      signed.filter(({ sent }) => sent?.valid).flatMap(({ failures }) => failures),
      [],
      'no false alarm',
    );
  }
}

const form = (...urlencoded) => post({ mode: 'urlencoded', urlencoded });
const addField = (value) => `pm.request.body.urlencoded.add({ key: 'b', value: ${value} });`;

/** Each is a request and its script. */
const BY_HAND = [
  [get('/a/../b|c^d/%2e/./e?f=|^')],
  [get('/{{nobody}}?q={{nobody}}')],
  [form({ key: 'a b', value: "it's (*) so!" })],
  [post(raw('{{at}}')), "pm.environment.set('at', new Date(0));"],
  ...['new Date(0)', '5', 'true', '[1, new Date(0)]'].map((value) => [form({ key: 'a', value: '1' }), addField(value)]),
  [post(raw('')), 'pm.request.body.raw = { at: new Date(0), n: NaN };'],
  [get('/a'), "pm.request.url.query.add({ key: 'at', value: new Date(0) });"],
  [get('/a'), "pm.request.url = '{{origin}}/api/v1/b';"],
  [post(raw('{{list}}')), "pm.environment.set('list', [1]); pm.environment.get('list').push(2);"],
  [post(raw('{{list}}')), "pm.environment.get('list').push(3);"],
  [get('/a?q={{list}}'), "pm.environment.get('list').push('é');"],
  [get('/a?q={{row}}'), "pm.iterationData.set('row', 'é');"],
].map(([request, code], at) => ({
  name: `${at}`,
  request,
  scripts: { request: code },
  isOrdinary: true,
}));

for (const [name, run] of Object.entries({
  newman: RUNNERS.newman,
  app: RUNNERS.app,
  'the browser build': browser.run,
})) {
  seededTest(`${name}: generated requests`, (pick) =>
    assertSameMeaning(run, generate(pick, { count: 48, setters, levels, values: NODE_VALUES })),
  );

  test(`${name}: what a script or a browser may change`, () =>
    assertSameMeaning(run, BY_HAND, { data: [{ row: 'r' }] }));
}

for (const [name, run] of Object.entries({ ...RUNNERS, 'the browser build': browser.run })) {
  test(`${name}: a request that is refused reaches no server`, async () => {
    const cases = [{ name: '0', request: post(raw('{}')), scripts: {} }];
    for (const { sign } of Object.values(ROUTES)) {
      const [{ all, failures }] = await run(await sign(cases), checker, { variables: { hmac_secret: '' } });
      await new Promise((resolve) => setTimeout(resolve, 200));
      assert.deepEqual([...all, ...checker.seen], []);
      assert.match(failures.join(), /did not send this request: hmac_secret is not set/);
    }
  });
}
