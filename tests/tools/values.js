// Seeded requests whose variables a script has set to values of every type, at every level.

/** As source text. `shared` is an object that the script has made. */
export const VALUES = [
  ...[
    'w',
    '',
    'a b',
    'é🌮',
    '18:30+01:00',
    'a&b=c',
    'x/y?z',
    '100%',
    '%41',
    `it's "so" (*)!`,
    'a|b^c',
    'l1\nl2',
    '{"n":[1]}',
    '$& $1',
  ].map((text) => JSON.stringify(text)),
  ...['0', '-0', '7', '1.5', '1e21', 'NaN', 'Infinity', 'true', 'false', 'null', 'undefined'],
  ...[
    'new Date(0)',
    'new Date(NaN)',
    '[]',
    '[1, 2]',
    "[new Date(0), NaN, 'a']",
    '[[1], null]',
    '({})',
    '({ at: new Date(0), n: NaN })',
  ],
  ...[
    "({ toJSON: () => 'json' })",
    "({ toString: () => 'text' })",
    'new Map([[1, 2]])',
    '/a/g',
    "Object.assign(new Error('e'), { stack: 's' })",
    'Object(5)',
    '(() => 1)',
    'new Uint8Array(2)',
    'shared',
    '[shared, shared]',
  ],
];

/** For a sandbox that has these. */
export const NODE_VALUES = [...VALUES, "require('moment').utc(0)", "Buffer.from('hi')"];

/** A refusal of these would be no answer: they are what people set. */
const ORDINARY = ['"w"', '7', '1.5', 'true', 'new Date(0)'];

/**
 * Each case has variables of its own, since a tool keeps them for the whole run.
 * `setters` are the tool's functions that set a variable, and `levels` those at which it has scripts.
 */
export function generate(pick, { count, setters, levels, values = VALUES, repeats = true }) {
  const some = (make) => Array.from({ length: pick([1, 2, 3]) }, make);
  return Array.from({ length: count }, (_, index) => {
    const isOrdinary = index % 4 === 0;
    const names = ['a', 'b', 'c'].map((letter) => `${letter}${index}`);
    const valueFor = (at) =>
      at > 0 && pick([0, 0, 0, 1]) ? `'n{{${names[at - 1]}}}'` : pick(isOrdinary ? ORDINARY : values);
    const sets = names.flatMap((name, at) =>
      some(() => ({ level: pick(levels), code: `${pick(setters)}('${name}', ${valueFor(at)});` })).slice(
        0,
        isOrdinary ? 1 : 2,
      ),
    );
    const token = () => `{{${pick(names)}${isOrdinary ? '' : pick(['', '', '', '', '', '.at'])}}}`;
    const text = () =>
      some(() => pick([token, token, () => pick(isOrdinary ? ['x'] : ['x', 'y z', 'ñ', '(1)'])])()).join('-');
    const fields = () => some((_, at) => [pick([`f${at}`, `f${at}`, isOrdinary || !repeats ? `f${at}` : 'f']), text()]);
    const bodies = [
      () => undefined,
      () => ({ form: fields() }),
      () => ({ multipart: fields() }),
      () => ({ text: text() }),
      () => ({ json: `{"v":"${text()}"}` }),
    ];
    const scriptAt = (level) =>
      ['const shared = { k: 1 };', ...sets.filter((set) => set.level === level).map(({ code }) => code)].join('\n');
    return {
      name: `${index}`,
      isOrdinary,
      method: 'POST',
      path: `/api/v1/p${pick(['', text()])}${pick(['', `?q=${text()}`])}`,
      headers: {},
      body: pick(bodies)(),
      scripts: Object.fromEntries(levels.map((level) => [level, `{\n${scriptAt(level)}\n}`])),
    };
  });
}

/** What a server makes of a request. The order of different names means nothing. */
export async function meaningOf({ method, target, headers, body }) {
  const byName = (pairs) => [...pairs].sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
  const { pathname, searchParams } = new URL(target, 'http://a');
  const type = headers['content-type']?.split(';')[0];
  // A browser writes each line end in a multipart field as CRLF.
  const fields = /form/.test(type) && [...(await new Response(body, { headers }).formData())];
  const content = fields ? byName(fields.map(([name, value]) => [name, value.replaceAll('\r\n', '\n')])) : `${body}`;
  return {
    method,
    path: pathname.split('/').map(unescape),
    query: byName(searchParams),
    type: body.length > 0 && type,
    content,
  };
}

/**
 * The cases that break the promise: each must arrive valid and mean what it means with no signer, or be stopped with the
 * reason. `outcome` gives a case's `plain` and `signed` arrivals, and what the user was `told`.
 */
export async function faultsIn(cases, outcome) {
  const faults = [];
  let valid = 0;
  for (const [index, each] of cases.entries()) {
    const { plain, signed, told, mayBeWrong, mayBeStopped = !each.isOrdinary } = outcome(each, index);
    const [want, got] = await Promise.all([plain, signed].map((sent) => sent && meaningOf(sent).then(JSON.stringify)));
    const isTold = /px-hmac/.test(told);
    if (signed?.valid) valid++;
    // With no signer, the tool itself fails on some values.
    const holds = signed?.valid
      ? want === got || !plain
      : signed
        ? mayBeWrong && isTold
        : !plain || (isTold && mayBeStopped);
    if (!holds) faults.push({ case: JSON.stringify(each), want, got, valid: signed?.valid, told: told.slice(0, 300) });
  }
  return valid < cases.length / 4 ? [...faults, `only ${valid} were valid`] : faults;
}
