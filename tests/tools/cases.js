// One table of requests for every tool. Each goes out once with no script and once with ours.
//
// want:    'accept' (the default), 'unsigned', 'refuse', or 'wrong' for a signature that the server must refuse
// says:    what the user is told when it is refused
// arrives: the URL after /api/v1, then a space and the body if there is one
// differs: why the signed request may not be the very one that goes out with no script
// Each may be an object, by tool or by a host's trait. `only` lists the tools that the case is for.
// `own` has the request's own variables. A row of those, or of a table, that ends in `false` is turned off.

export const VARIABLES = {
  item: 'a b',
  nested: '{{item}}-1',
  apiKey: 'k&y é',
  path: 'menu',
  store: 'south',
  email: 'a+b@c.test',
  time: '18:30',
  bar: 'a|b',
  blank: '',
  orderId: '{{$guid}}',
};
export const COLLECTION_VARIABLES = { store: 'north', region: 'west', blank: 'filled' };
export const FILES = { 'order.bin': Uint8Array.of(0, 255, 13, 10, 128) };
export const TYPES = {
  json: 'application/json',
  text: 'text/plain',
  xml: 'application/xml',
  form: 'application/x-www-form-urlencoded',
};
export const kindOf = (body) => Object.keys(body ?? {})[0];

const RANDOM = 'it has a random part';
const SPELLING = 'it is spelled as every sender leaves it';
const LAST_ONLY = 'the command line would send only the last of a name';
const get = (path, more) => ({ method: 'GET', path: `/api/v1${path}`, ...more });
const post = (body, more) => ({ method: 'POST', path: '/api/v1/orders?key=k', body, ...more });
const notYac = ['postman', 'bruno', 'hoppscotch'];
const apps = ['bruno', 'hoppscotch'];
const cannotRead = {
  want: { postman: 'refuse', bruno: 'refuse', hoppscotch: 'refuse' },
  says: { bruno: /the body has a file/ },
};
/** A query that Bruno's URL Encoding would change. */
const marks = { want: { safeEncoding: 'refuse' }, says: /"URI malformed", turn off URL Encoding.*developer mode/ };
const inBruno = (path, encoded, more) =>
  get(path, { only: ['bruno'], ...marks, arrives: { encoding: encoded, bruno: path }, ...more });
const inTable = (params, arrives, more) => get('/menu', { only: ['hoppscotch'], params, arrives, ...more });
const keeps = (where) => ({ want: 'refuse', says: new RegExp(`a variable in ${where} has characters`) });
const twice = (name, first, second) => [
  [name, first],
  [name, second],
];

export const CASES = {
  'plain GET': get('/menu?key=k'),
  'DELETE with no body': get('/orders/7', { method: 'DELETE' }),
  'POST with no body': post(),
  'POST with a JSON Content-Type and no body': post(undefined, {
    headers: { 'Content-Type': 'application/json' },
    differs: { hoppscotch: 'it would send "null"' },
  }),
  JSON: post({ json: '{"id":"xxx","quantity":1,"size":""}' }),
  'indented JSON': post(
    { json: '{\n  "id": 1.0,\n  "list": [ ]\n}\n' },
    {
      method: 'PUT',
      differs: { hoppscotch: 'it would write the number again' },
      arrives: { hoppscotch: '/orders?key=k {"id":1.0,"list":[]}' },
    },
  ),
  'JSON with accents and emoji': post({ json: '{"note":"jalapeño 寿司 🌮"}' }),
  'JSON with comments': post({ json: '{\n  // why\n  "url": "http://a/b", /* and */ "n": "\\"//"\n}' }),
  'JSON with variables': post({ json: '{"id":"{{item}}","n":"{{nested}}"}' }),
  'JSON with a random variable': post({ json: '{"id":"{{$guid}}"}' }, { differs: RANDOM }),
  'JSON with an unknown variable': post(
    { json: '{"id":"{{nobody}}"}' },
    { only: notYac, want: { hoppscotch: 'refuse' }, says: { hoppscotch: /a variable that a script cannot read/ } },
  ),
  'JSON that is not valid': post(
    { json: '{"id": oops' },
    { want: { hoppscotch: 'refuse' }, says: { hoppscotch: /the body is not valid JSON/ } },
  ),
  'text under a JSON Content-Type': post({ text: 'a "b"' }, { headers: { 'Content-Type': 'application/json' } }),
  'a body of 100 kB': post({ json: JSON.stringify({ note: 'é'.repeat(50_000) }) }),
  'the text 0': post({ text: '0' }),
  'text with // and a variable': post({ text: 'a // {{item}}' }),
  XML: post({ xml: '<order id="7"/>' }),
  'a form': post(
    {
      form: [
        ['name', 'Ana Núñez'],
        ['tip', "1+1 (*)~!'"],
        ['id', '{{item}}'],
        ['7', ''],
        ['name', 'again'],
      ],
    },
    {
      differs: { hoppscotch: LAST_ONLY },
      arrives: {
        hoppscotch: '/orders?key=k name=Ana%20N%C3%BA%C3%B1ez&tip=1%2B1%20%28%2A%29~%21%27&id=a b&7=&name=again',
      },
    },
  ),
  'multipart text': post(
    {
      multipart: [
        ['name', 'Ana é'],
        ['id', '{{item}}'],
      ],
    },
    { only: notYac, differs: RANDOM, arrives: /name="id"\r\n\r\na b\r\n--/ },
  ),
  'multipart with a file': post(
    { multipart: [['name', 'Ana']], file: 'order.bin' },
    { only: ['postman', 'bruno'], ...cannotRead },
  ),
  'a file': post({ file: 'order.bin' }, { only: ['postman', 'bruno', 'httpyac'], ...cannotRead }),
  GraphQL: post({ graphql: ['query Menu { menu { id } }', '{"a": "{{item}}"}'] }, { only: ['postman', 'bruno'] }),
  'variables in the URL': get('/{{path}}?q={{nested}}'),
  'a random variable in the query': get('/menu?n={{$guid}}', { differs: RANDOM }),
  'spaces and accents': get('/el niño/menu?q=fish tacos é🌮'),
  'an encoded query': get('/search?q=a+b%20c%26d&at=10:30,11:00', marks),
  'quotes and brackets': get(`/a{b}|c?q="joe's"<a>&a[]=1|2^{3}`, {
    ...marks,
    differs: { hoppscotch: SPELLING },
    arrives: { hoppscotch: '/a%7Bb%7D%7Cc?q=%22joe%27s%22%3Ca%3E&a[]=1|2^{3}' },
  }),
  'a bare percent': get('/search?q=100%', { only: notYac, ...marks }),
  'parameters with no value': get('/menu?all&none=&&last', {
    differs: { safe: SPELLING },
    arrives: { safe: '/menu?all&none=&last' },
  }),
  'dot segments': get('/orders/../menu/./a/..'),
  'a bare question mark': get('/menu?'),
  'a fragment': get('/menu?key=k#top', marks),
  '/api/v1 twice': get('/menu?next=/api/v1/orders', marks),
  'a path parameter': get('/orders/:id/items?key=k', { pathParams: { id: '7' }, only: ['postman', 'bruno'] }),
  'a path parameter and a query with %20': get('/orders/:id?q=a%20b', {
    pathParams: { id: '7' },
    only: ['postman', 'bruno'],
    want: { safe: 'refuse' },
    says: { bruno: /in place of its :path parameters/ },
  }),
  'an API key in the query': get('/menu?q=1', {
    apiKey: ['key', '{{apiKey}}'],
    only: ['postman', 'hoppscotch'],
    want: { hoppscotch: 'refuse' },
    says: { hoppscotch: keeps('the parameters').says },
  }),
  'a signature of its own': post({ json: '{}' }, { headers: { 'x-px-request-ID': 'bogus' }, want: 'wrong' }),
  'a token call': { ...post({ form: [['grant', '{{item}}']] }), path: '/oauth/token?q=a b', want: 'unsigned' },
  '/api/v1 only in the query': { method: 'GET', path: '/login?next=/api/v1/a', want: 'unsigned' },
  'signing turned off': post(
    { json: '{"id":"{{item}}"}' },
    {
      only: [...apps, 'httpyac'],
      headers: { 'PX-Hmac': 'Off' },
      want: 'unsigned',
      arrives: '/orders?key=k {"id":"a b"}',
    },
  ),

  // Bruno and Hoppscotch
  'an API key of its own': get('/menu?q=1', { only: apps, apiKey: ['key', 'k1'], arrives: '/menu?q=1&key=k1' }),
  'an inherited API key': get('/menu', { only: apps, apiKey: ['key', 'k1'], inherits: true, arrives: '/menu?key=k1' }),
  'JSON with a long number': post(
    { json: '{"id":12345678901234567890,"id":0.1000000000000000055}' },
    {
      only: apps,
      differs: { hoppscotch: 'it would round the numbers' },
      arrives: '/orders?key=k {"id":12345678901234567890,"id":0.1000000000000000055}',
    },
  ),
  'a repeated field, and one that is turned off': post(
    { form: [...twice('option', 'cheese', 'bacon'), ['option', 'egg', false]] },
    { only: apps, differs: { hoppscotch: LAST_ONLY }, arrives: '/orders?key=k option=cheese&option=bacon' },
  ),
  'a form whose variables need encoding': post(
    {
      form: [
        ['mail', '{{email}}'],
        ['7', '{{apiKey}}'],
      ],
    },
    {
      only: apps,
      arrives: {
        bruno: '/orders?key=k mail=a%2Bb%40c.test&7=k%26y+%C3%A9',
        hoppscotch: '/orders?key=k 7=k%26y%20%C3%A9&mail=a%2Bb%40c.test',
      },
    },
  ),
  'multipart with a content type': post(
    { multipart: twice('n', '{}', '[]'), partType: 'application/json' },
    {
      only: apps,
      differs: RANDOM,
      arrives: {
        bruno: /name="n"\r\nContent-Type: application\/json\r\n\r\n\{\}\r\n.*\[\]/s,
        hoppscotch: /name="n"; filename="n"\r\nContent-Type: application\/json\r\n\r\n\{\}\r\n.*\[\]/s,
      },
    },
  ),
  'a variable in the collection and in the environment': post(
    { json: '{"store":"{{store}}"}' },
    {
      only: apps,
      path: '/api/v1/{{store}}?store={{store}}',
      want: { hoppscotch: 'wrong' },
      arrives: { bruno: '/south?store=south {"store":"south"}', hoppscotch: '/north?store=north {"store":"north"}' },
    },
  ),
  "a collection's variable": get('/{{region}}', {
    only: apps,
    want: { hoppscotch: 'refuse' },
    says: /a variable that a script cannot read/,
    arrives: '/west',
  }),
  "a request's variable": get('/{{path}}', { only: apps, own: [['path', 'own']], arrives: '/own' }),
  "a request's variable that is turned off": get('/{{path}}', {
    only: apps,
    own: [['path', 'own', false]],
    want: { hoppscotch: 'wrong' },
    arrives: '/menu',
  }),
  'a variable that holds a dynamic variable': get('/orders/{{orderId}}', {
    only: apps,
    want: { hoppscotch: 'refuse' },
    says: /a variable refers to a dynamic variable/,
    differs: RANDOM,
    arrives: /^\/orders\/[\da-f-]{36}$/,
  }),
  'a bar in the path': get('/a|b^c', {
    only: apps,
    differs: SPELLING,
    arrives: { safe: '/a%7Cb%5Ec', encoding: '/a%7Cb%5Ec', bruno: '/a|b%5Ec', hoppscotch: '/a%7Cb%5Ec' },
  }),
  'a GET with a leftover body': get('/menu', {
    only: [...apps, 'httpyac'],
    body: { json: '{"a":1}' },
  }),

  // Bruno
  'a time': inBruno('/slots?time=18:30', '/slots?time=18%3A30'),
  'an address': inBruno('/users?email=a+b@c.test', '/users?email=a%2Bb%40c.test'),
  'a list': inBruno('/menu?fields=a,b&id=1&id=2', '/menu?fields=a%2Cb&id=1&id=2'),
  'a key that ends in ==': inBruno('/menu?key=YQ==', '/menu?key=YQ%3D%3D'),
  'an escape in the query': inBruno('/menu?q=a%20b', '/menu?q=a%2520b'),
  'an escape that is not UTF-8': inBruno('/caf%E9', '/caf%25E9'),
  'a # in the query': inBruno('/menu?q=a#5', '/menu?q=a%235', {
    arrives: { encoding: '/menu?q=a%235', bruno: '/menu?q=a' },
  }),
  'marks in the path': get('/slots/18:30,a@b', {
    only: ['bruno'],
    differs: { safe: SPELLING },
    arrives: { safe: '/slots/18%3A30%2Ca%40b', encoding: '/slots/18%3A30%2Ca%40b', bruno: '/slots/18:30,a@b' },
  }),
  'a path parameter and a time': get('/:id/slots?time=18:30', {
    only: ['bruno'],
    pathParams: { id: '{{item}}' },
    want: { safe: 'refuse' },
    says: /in place of its :path parameters.*developer mode/,
    arrives: { encoding: '/a%20b/slots?time=18%3A30', bruno: '/a%20b/slots?time=18:30' },
  }),
  'a path parameter with marks': get('/users/:email?key=k', {
    only: ['bruno'],
    pathParams: { email: '{{email}}' },
    differs: { safe: SPELLING },
    arrives: {
      safe: '/users/a%2Bb%40c.test?key=k',
      encoding: '/users/a%2Bb%40c.test?key=k',
      bruno: '/users/a+b@c.test?key=k',
    },
  }),
  'GraphQL with a long number': post(
    { graphql: ['{ a }', '{ "id": 12345678901234567890 }'] },
    {
      only: ['bruno'],
      differs: 'it would round the number',
      arrives: '/orders?key=k {"query":"{ a }","variables":{"id":12345678901234567890}}',
    },
  ),
  "a variable in a part's name": post(
    { multipart: [['{{path}}', '1']] },
    { only: ['bruno'], want: 'refuse', says: /a field's name has a variable/ },
  ),

  // Hoppscotch
  'a table of parameters': inTable(
    [
      ['q', '{{item}} é&[$,:]'],
      ['7', ''],
      ['off', '1', false],
      ['at', '{{time}}'],
    ],
    '/menu?a=1&q=a%20b%20%C3%A9%26%5B%24%2C%3A%5D&7=&at=18:30',
    { path: '/api/v1/menu?a=1#top', differs: SPELLING },
  ),
  'a repeated parameter': inTable(twice('id[]', '1', '2'), '/menu?id%5B%5D=1&id%5B%5D=2', { differs: LAST_ONLY }),
  'an escape in the table': inTable(
    [
      ['mail', 'a%40b.test'],
      ['off', '100%'],
    ],
    '/menu?mail=a%40b.test&off=100%25',
    {
      differs: 'the command line would encode the escape again, and the app does not',
    },
  ),
  'a variable with a plus in the table': inTable([['mail', '{{email}}']], '/menu?mail=a%2Bb%40c.test'),
  'a variable with a plus in a repeated parameter': inTable(
    twice('mail', '{{email}}', 'x'),
    undefined,
    keeps('the parameters'),
  ),
  'a variable with a plus in a repeated field': post(
    { form: twice('mail', '{{email}}', 'x') },
    { only: ['hoppscotch'], ...keeps('the form') },
  ),
  'a variable with a bar in the path': get('/{{bar}}', { only: ['hoppscotch'], ...keeps('the URL') }),
  'a body that is an empty variable': post(
    { text: '{{blank}}' },
    { only: ['hoppscotch'], want: 'refuse', says: /the body is a variable that is empty/ },
  ),
  'a body that is a variable with a line end': post(
    { json: '{{order}}' },
    { only: ['hoppscotch'], own: [['order', '{}\n']], ...keeps('the body') },
  ),
  'a space before a fragment': get('/menu?q=a #5', { only: ['hoppscotch'], arrives: '/menu?q=a%20' }),
  'an API key from a variable': get('/menu', {
    only: ['hoppscotch'],
    apiKey: ['key', '{{email}}'],
    inherits: true,
    arrives: '/menu?key=a%2Bb%40c.test',
  }),
  'JSON with a variable as a number, and a last comma': post(
    { json: '{ "n": {{count}}, }' },
    {
      only: ['hoppscotch'],
      own: [['count', '2']],
      differs: 'the app would send the comma',
      arrives: '/orders?key=k {"n":2}',
    },
  ),
};
