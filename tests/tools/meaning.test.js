// Generated requests: each is not sent, or the server decodes what the user entered.
// Needs: bruno, hoppscotch

import assert from 'node:assert/strict';
import { seededTest } from '../support/random.js';
import { COLLECTION_VARIABLES } from './cases.js';
import { HOSTS } from './hosts.js';
import { sendThrough } from './sending.js';

const COUNT = 60;
const NAMES = ['id', 'id', 'id[]', '7', 'q', 'a b', 'é', 'option', 'mail', 'at'];
const TEXTS = [
  '1',
  '2',
  'x',
  'a b',
  'é🌮',
  '18:30',
  'a@b.test',
  'a,b',
  'a+b',
  'a=b',
  '%40',
  '%20',
  '100%',
  "'",
  '"',
  '|',
  '#',
  '&',
  ';',
  '$',
  '\\',
  '',
];
const ENVIRONMENT = { word: 'w', words: 'w 1', at: '9:15', plus: '1+1', both: 'a & b', coded: 'a%2Fb', store: 'south' };
const TOKENS = [...Object.keys(ENVIRONMENT), 'word', 'words', 'mine', 'off'].map((name) => `{{${name}}}`);
const OWN = [
  ['mine', 'm'],
  ['off', 'turned off', false],
];
const NUMBERS = ['1', '1.50', '12345678901234567890', '0.1000000000000000055', '1e400'];

function generate(pick, tool, texts) {
  const some = (make) => Array.from({ length: pick([1, 2, 3]) }, make);
  const value = () => some(() => pick(pick([texts, texts, texts, TOKENS]))).join('');
  const table = () => [...some(() => [pick(NAMES), value()]), [pick(NAMES), value(), false]];
  const member = () => `${JSON.stringify(pick(NAMES))}:${pick([pick(NUMBERS), JSON.stringify(value())])}`;
  const bodies = [
    () => undefined,
    () => ({ form: table() }),
    () => ({ multipart: table() }),
    () => ({ json: `{${some(member).join()}}` }),
  ];
  const query = (rows) =>
    `?${turnedOn(rows)
      .map((row) => row.join('='))
      .join('&')}`;
  // Bruno's table of parameters is the URL's query.
  const url =
    tool === 'bruno' ? { path: `/api/v1/orders${query(table())}` } : { path: '/api/v1/orders', params: table() };
  return { method: 'POST', ...url, body: pick(bodies)(), own: OWN };
}

const turnedOn = (rows) => rows.filter(([, , isOn = true]) => isOn);

/** Limits allows a wrong signature only for a variable that the collection also defines, or that the request turns off. */
function sendsUnreadableVariable({ params, body = {} }) {
  const rows = turnedOn([...params, ...(body.form ?? body.multipart ?? [])]);
  return /\{\{(store|off)\}\}/.test(rows.join() + (body.json ?? ''));
}

/** The order of different names means nothing, and the order of one name's values does. */
const byName = (pairs) => [...pairs].sort(([a], [b]) => (a < b ? -1 : Number(a > b)));

function entered({ path, params, body = {} }, tool, isEncodingOn) {
  const values = { ...ENVIRONMENT, off: 'on', mine: 'm', ...(tool === 'hoppscotch' && COLLECTION_VARIABLES) };
  const fill = (text) => text.replace(/\{\{(\w+)\}\}/g, (_, name) => values[name]);
  const filled = (rows) => turnedOn(rows).map((row) => row.map(fill));
  const hasEscape = (text) => /%[\da-f]{2}/i.test(text) && !/%(?![\da-f]{2})/i.test(text);
  const query = () => {
    // Hoppscotch's app takes a value that has an escape as encoded already.
    if (params)
      return filled(params).flatMap(([name, text]) =>
        hasEscape(text) ? [...new URLSearchParams(`${name}=${text}`)] : [[name, text]],
      );
    if (!isEncodingOn) return new URL(fill(path), 'http://a').searchParams;
    const pairs = fill(path)
      .replace(/^.*?\?/, '')
      .split('&');
    return pairs.map((pair) => /^([^=]*)=?(.*)$/.exec(pair).slice(1)).filter(([name]) => name);
  };
  return {
    query: byName(query()),
    body: body.json ? fill(body.json) : byName(filled(body.form ?? body.multipart ?? [])),
  };
}

async function decoded({ target, headers, body }) {
  const isForm = /form/.test(headers['content-type']);
  const fields = isForm ? await new Response(body, { headers }).formData() : [];
  return {
    query: byName(new URL(target, 'http://a').searchParams),
    body: isForm || body.length === 0 ? byName(fields) : `${body}`,
  };
}

for (const { name: host, tool, traits = [], send } of HOSTS.filter(({ tool }) => /bruno|hoppscotch/.test(tool))) {
  seededTest(`${host}: a request is not sent, or means what was entered`, async (pick) => {
    // Every other request is plain, so that the strictest host has some to send.
    const cases = Array.from({ length: COUNT }, (_, index) =>
      generate(pick, tool, index % 2 ? TEXTS : TEXTS.slice(0, 5)),
    );
    const { find, toldAbout } = await sendThrough(send, { ...cases }, { ...ENVIRONMENT, off: 'on' });

    const counts = { valid: 0, refused: 0 };
    for (const [index, request] of cases.entries()) {
      const [sent] = find(index);
      const about = JSON.stringify(request);
      if (!sent) {
        counts.refused++;
        assert.match(toldAbout(index), /px-hmac did not send this request: \w|px-hmac: if Bruno stops/, about);
      } else if (sent.valid) {
        counts.valid++;
        assert.deepEqual(await decoded(sent), entered(request, tool, traits.includes('encoding')), about);
      } else {
        assert.ok(tool === 'hoppscotch' && sent.signed && sendsUnreadableVariable(request), about);
      }
    }
    const mayRefuse = tool === 'hoppscotch' || traits.includes('safeEncoding');
    assert.ok(counts.valid >= (mayRefuse ? COUNT / 5 : COUNT), JSON.stringify(counts));
  });
}
