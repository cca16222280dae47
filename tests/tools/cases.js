// One table of requests for every tool. Each goes out once with no script and once with ours.
//
// want:    'accept' (the default), 'refuse' or 'unsigned'
// differs: why the signed request may not be the very one that goes out with no script
// Either may be an object, by tool. `only` lists the tools that can make the request at all.

export const VARIABLES = { item: 'a b', nested: '{{item}}-1', apiKey: 'k&y é', path: 'menu' };

const RANDOM = 'it has a random part';
const get = (path, more) => ({ method: 'GET', path: `/api/v1${path}`, ...more });
const post = (body, more) => ({ method: 'POST', path: '/api/v1/orders?key=k', body, ...more });
const notYac = ['postman', 'bruno', 'hoppscotch'];
const cannotRead = { want: { postman: 'refuse', bruno: 'refuse', hoppscotch: 'refuse' } };

export const CASES = {
  'plain GET': get('/menu?key=k'),
  'DELETE with no body': get('/orders/7', { method: 'DELETE' }),
  'POST with no body': post(),
  'POST with a JSON Content-Type and no body': post(undefined, {
    headers: { 'Content-Type': 'application/json' },
    differs: { hoppscotch: 'it would send "null"' },
  }),
  JSON: post({ json: '{"id":"xxx","quantity":1,"size":""}' }),
  'indented JSON': post({ json: '{\n  "id": 1.0,\n  "list": [ ]\n}\n' }, { method: 'PUT' }),
  'JSON with accents and emoji': post({ json: '{"note":"jalapeño 寿司 🌮"}' }),
  'JSON with comments': post({ json: '{\n  // why\n  "url": "http://a/b", /* and */ "n": "\\"//"\n}' }),
  'JSON with variables': post({ json: '{"id":"{{item}}","n":"{{nested}}"}' }),
  'JSON with a random variable': post({ json: '{"id":"{{$guid}}"}' }, { differs: RANDOM }),
  'JSON with an unknown variable': post(
    { json: '{"id":"{{nobody}}"}' },
    { only: notYac, want: { hoppscotch: 'refuse' } },
  ),
  'JSON that is not valid': post({ json: '{"id": oops' }, { want: { hoppscotch: 'refuse' } }),
  'text under a JSON Content-Type': post({ text: 'a "b"' }, { headers: { 'Content-Type': 'application/json' } }),
  'a body of 100 kB': post({ json: JSON.stringify({ note: 'é'.repeat(50_000) }) }),
  'the text 0': post({ text: '0' }),
  'text with // and a variable': post({ text: 'a // {{item}}' }),
  XML: post({ xml: '<order id="7"/>' }),
  'a form': post({
    form: [
      ['name', 'Ana Núñez'],
      ['tip', "1+1 (*)~!'"],
      ['id', '{{item}}'],
      ['7', ''],
      ['name', 'again'],
    ],
  }),
  'multipart text': post(
    {
      multipart: [
        ['name', 'Ana é'],
        ['id', '{{item}}'],
      ],
    },
    { only: notYac, differs: RANDOM, has: /name="id"\r\n\r\na b\r\n--/ },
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
  'an encoded query': get('/search?q=a+b%20c%26d&at=10:30,11:00'),
  'quotes and brackets': get(`/a{b}|c?q="joe's"<a>&a[]=1|2^{3}`),
  'a bare percent': get('/search?q=100%', { only: notYac }),
  'parameters with no value': get('/menu?all&none=&&last'),
  'dot segments': get('/orders/../menu/./a/..'),
  'a bare question mark': get('/menu?'),
  'a fragment': get('/menu?key=k#top'),
  '/api/v1 twice': get('/menu?next=/api/v1/orders'),
  'a path parameter': get('/orders/:id/items?key=k', { pathParams: { id: '7' }, only: ['postman', 'bruno'] }),
  'a path parameter and a query with %20': get('/orders/:id?q=a%20b', {
    pathParams: { id: '7' },
    only: ['postman', 'bruno'],
    want: { bruno: 'refuse' },
  }),
  'a table of parameters': get('/menu?a=1', { params: { q: '{{item}} é&[$,:]', 7: '' }, only: ['hoppscotch'] }),
  'an API key in the query': get('/menu?q=1', { apiKey: ['key', '{{apiKey}}'], only: notYac }),
  'URL encoding on, with spaces': get('/el niño?q=fish tacos é', { encodeUrl: true, only: ['bruno'] }),
  'URL encoding on, with a colon': get('/menu?at=10:30', { encodeUrl: true, only: ['bruno'], want: 'refuse' }),
  'URL encoding on, with a #': get('/menu?q=order #5', { encodeUrl: true, only: ['bruno'], want: 'refuse' }),
  'an old signature': get('/menu', { headers: { 'x-px-request-ID': 'stale' } }),
  'a token call': { ...post({ form: [['grant', '{{item}}']] }), path: '/oauth/token?q=a b', want: 'unsigned' },
};
