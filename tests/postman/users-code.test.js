// The user's own code survives signing, signing again and --remove, wherever it stands.
// Needs: postman

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { seededTest } from '../support/random.js';
import { convert } from './convert.js';
import { PAYTRONIX_LIKE, SIGNING_STATEMENTS } from './paytronix-like.js';
import { event, RUNNERS, raw } from './runners.js';

const checker = await startChecker();
after(checker.close);

const HOOK = 'pxSigner.signAfterScript(pm, setTimeout);';
const send = (value) => `pm.request.headers.add({ key: 'x-mine', value: ${value} });`;
const asTemplate = (text) => `\`\n${text.replaceAll('\\', '\\\\')}\n\`.length`;

/** Each makes a piece of the user's, which its id tells from all others. The statements change what is sent. */
const PIECES = [
  (id) => send(`'${id}'`),
  (id) => send(`'${id}'`).slice(0, -1),
  (id) => `pm.variables.set('store', '${id}'); // ${id}`,
  (id) => `var ${id} = Date.now();`,
  (id) => `// ${id}`,
  (id) => `// 1. px-hmac: ${id}`,
  (id) => `/* ${id}\npm.pxHmac?.inherit({});\n${HOOK}\n// End of px-hmac.\n*/`,
  (id) => `// ${id}\n${PAYTRONIX_LIKE.replace(/^/gm, '// ')}`,
  (id) => `// var signedText = ${id};`,
  (id) => `'${id}';`,
  (id) => send(`'${id}' + ${asTemplate(PAYTRONIX_LIKE)}`),
  (id) => send(`'${id}' + ${asTemplate(`${HOOK}\n// px-hmac undo: {}\nfunction pxHmac() {}\n// End of px-hmac.`)}`),
];

const collectionOf = (scripts) => ({
  item: scripts.map((source) => ({
    request: { method: 'POST', body: raw('{{store}}', 'text'), url: '{{origin}}/api/v1/stores/{{store}}' },
    event: [event('prerequest', source)],
  })),
});
const sourceOf = ({ script }) => script.exec.join('\n');

/** What Newman sends, apart from the signature. */
async function sentBy(collection) {
  const results = await RUNNERS.newman(collection, checker, { variables: { store: 'live' } });
  return results.map(({ sent, failures }) => [sent.target, `${sent.body}`, sent.headers['x-mine'], failures]);
}

async function assertSendsTheSame(signed, original) {
  assert.deepEqual(await sentBy(signed), await sentBy(original));
  const results = await RUNNERS.newman(signed, checker, { variables: { store: 'live' } });
  assert.ok(results.every(({ sent }) => sent.valid));
}

let count = 0;
const newPiece = (make) => make(`mine${count++}x`);

seededTest(`each kind of code at each position in Paytronix's script`, async (pick) => {
  const positions = [...SIGNING_STATEMENTS.keys(), SIGNING_STATEMENTS.length];
  const scripts = PIECES.flatMap((make) =>
    positions.map((at) => {
      const pieces = [newPiece(make), newPiece(pick(PIECES))];
      const statements = SIGNING_STATEMENTS.toSpliced(at, 0, pieces[0]).toSpliced(pick(positions), 0, pieces[1]);
      return { pieces, source: statements.join(pick(['\n', '\r\n', '\n\n'])) };
    }),
  );
  const original = collectionOf(scripts.map(({ source }) => source));
  const { collection, stderr } = await convert(original);
  assert.equal(stderr, '');
  for (const [at, { pieces }] of scripts.entries()) {
    const source = sourceOf(collection.item[at].event[0]);
    for (const piece of pieces) assert.ok(source.includes(piece), source);
    assert.doesNotMatch(
      pieces.reduce((rest, piece) => rest.replace(piece, ''), source),
      /\.HmacSHA256/,
    );
  }
  assert.deepEqual((await convert(collection, '--remove')).collection, original);
  await assertSendsTheSame(collection, original);
});

seededTest(`code that is added between any two of our lines`, async (pick) => {
  const { collection } = await convert(collectionOf(['']));
  const added = collection.event.map(({ script }) => {
    const [start, end] = [script.exec.findIndex((line) => /^function pxHmac/.test(line)), script.exec.length - 1];
    const pieces = [];
    const addPiece = () => pieces[pieces.push(newPiece(pick(PIECES))) - 1];
    const isInOurFunction = (at) => start >= 0 && at > start && at < end;
    script.exec = script.exec.flatMap((line, at) => (isInOurFunction(at) ? line : [addPiece(), line]));
    script.exec.push(addPiece());
    return pieces;
  });
  const linesOf = (text) => text.split('\n').filter(Boolean);
  const signed = (await convert(collection)).collection;
  for (const given of [collection, signed]) {
    const removed = (await convert(given, '--remove')).collection;
    assert.deepEqual(
      removed.event.map((each) => linesOf(sourceOf(each))),
      added.map((pieces) => pieces.flatMap(linesOf)),
    );
    await assertSendsTheSame(signed, removed);
  }
});

test("a script that does not parse gets and loses px-hmac's code, and nothing else", async () => {
  for (const typo of ['if (', 'const order =', '/* open', 'a(`', "'open"]) {
    const source = `${PAYTRONIX_LIKE}\n${typo}`;
    const original = { ...collectionOf([source]), event: [event('prerequest', source), event('test', source)] };
    const { collection } = await convert(original);
    for (const each of [...collection.event, ...collection.item[0].event]) assert.ok(sourceOf(each).endsWith(source));
    assert.deepEqual((await convert(collection, '--remove')).collection, original);

    const { collection: later } = await convert({ item: [] });
    later.event[0].script.exec.splice(-1, 0, typo);
    const { event: left } = (await convert(later, '--remove')).collection;
    assert.deepEqual(
      left.map((each) => sourceOf(each).trim()),
      [typo],
    );
  }
});

test('a directive keeps its effect, and a string does not become a directive', async () => {
  const tellsMode = send('typeof tv4');
  const starts = ["'use sandbox2'; ", "'use sandbox2'; // Why.\n", `${PAYTRONIX_LIKE}\n'use sandbox2';\n`];
  const original = collectionOf(starts.map((start) => start + tellsMode));
  assert.deepEqual(
    (await sentBy(original)).map(([, , mode]) => mode),
    ['undefined', 'undefined', 'object'],
  );
  await assertSendsTheSame((await convert(original)).collection, original);
  for (const { event } of original.item) {
    const inCollection = { ...collectionOf(['']), event };
    await assertSendsTheSame((await convert(inCollection)).collection, inCollection);
  }
});

test('a script may declare the name of a built-in that the signer uses', async () => {
  const declares = event('prerequest', "var Date = '2026-01-01', JSON = 1, Function = 2;");
  const original = { ...collectionOf([send("'a'")]), event: [declares] };
  await assertSendsTheSame((await convert(original)).collection, original);
});
