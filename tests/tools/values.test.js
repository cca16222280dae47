// Whatever a script puts in a variable, a request means what it means with no signer, or is stopped with the reason.
// Needs: bruno, hoppscotch

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readPackageFile } from '../support/installed.js';
import { seededTest } from '../support/random.js';
import { bruno } from './bruno.js';
import { hoppscotch } from './hoppscotch.js';
import { sendThrough } from './sending.js';
import { faultsIn, generate, NODE_VALUES, VALUES } from './values.js';

const BRUNO = {
  setters: ['Var', 'EnvVar', 'CollectionVar', 'GlobalEnvVar'].map((scope) => `bru.set${scope}`),
  signer: "require('./px-hmac.js').signBrunoRequest(req, bru);",
};
const HOPPSCOTCH = {
  setters: ['pm.environment.set', 'pm.globals.set', 'pm.variables.set'],
  signer: readPackageFile('tools/hoppscotch.js'),
  // With no signer, its command line drops a repeated field. And after an invalid Date, a script reads the value before.
  repeats: false,
  values: VALUES.filter((value) => value !== 'new Date(NaN)'),
};

const HOSTS = {
  'Bruno in safe mode': { ...BRUNO, send: bruno('safe', { encodeUrl: false }) },
  'Bruno in developer mode': {
    ...BRUNO,
    send: bruno('developer'),
    values: NODE_VALUES,
  },
  Hoppscotch: { ...HOPPSCOTCH, send: hoppscotch },
};

/** Each request's script sets its variables, and then signs. */
async function assertSameMeaning({ send, signer }, cases, flags) {
  const sendWith = (last) => {
    const withScripts = cases.map((each) => [each.name, { ...each, script: `${each.scripts.request}\n${last}` }]);
    return sendThrough(send, Object.fromEntries(withScripts), {}, false, flags);
  };
  const [plain, signed] = await Promise.all([sendWith(''), sendWith(signer)]);
  const outcome = (each) => ({
    plain: plain.find(each.name)[0],
    signed: signed.find(each.name)[0],
    told: signed.toldAbout(each.name).match(/px-hmac did not send this request: \w.{0,100}/)?.[0] ?? '',
  });
  assert.deepEqual(await faultsIn(cases, outcome), []);
}

for (const [name, host] of Object.entries(HOSTS)) {
  seededTest(`${name}: generated requests`, (pick) =>
    assertSameMeaning(host, generate(pick, { count: 48, levels: ['request'], ...host })),
  );
}

const BY_HAND = [
  [{ json: '{"at":"{{at}}"}' }, "bru.setVar('at', new Date(0));"],
  [{ json: '{"n":{{n}},"at":"{{o.at}}"}' }, "bru.setEnvVar('n', NaN); bru.setVar('o', { at: new Date(0) });"],
  [{ text: '{{path}}' }, "bru.setVar('path', undefined);"],
  [{ text: '{{nested}} {{item}}' }, ''],
  [{ form: [['a', '1']] }, 'req.setBody({ n: NaN, list: [1, null] });'],
].map(([body, request], at) => ({
  name: `${at}`,
  method: 'POST',
  path: '/api/v1/a',
  body,
  scripts: { request },
  isOrdinary: true,
}));

for (const name of ['Bruno in safe mode', 'Bruno in developer mode']) {
  test(`${name}: a Date, NaN, undefined, and a data file's value inside another`, () =>
    assertSameMeaning(HOSTS[name], BY_HAND, ['--json-file-path', 'rows.json']));
}
