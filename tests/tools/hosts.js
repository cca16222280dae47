// Each tool's own file format, and its own command line. `script` is false for a run with no signer.

import { toolExample } from '../support/docs.js';
import { project, readPackageFile, run, tool } from '../support/installed.js';
import { bruno } from './bruno.js';
import { FILES, kindOf, TYPES } from './cases.js';
import { hoppscotch } from './hoppscotch.js';

const pairs = (object = {}) => Object.entries(object).map(([key, value]) => ({ key, value }));

export function postmanRequest({ method, path, headers, body, pathParams, apiKey }) {
  const fields = (list) => list.map(([key, value]) => ({ key, value }));
  const raw = (language) => () => ({ mode: 'raw', raw: body[language], options: { raw: { language } } });
  const bodies = {
    json: raw('json'),
    text: raw('text'),
    xml: raw('xml'),
    form: () => ({ mode: 'urlencoded', urlencoded: fields(body.form) }),
    multipart: () => ({
      mode: 'formdata',
      formdata: [...fields(body.multipart), ...(body.file ? [{ key: 'f', type: 'file', src: body.file }] : [])],
    }),
    file: () => ({ mode: 'file', file: { src: body.file } }),
    graphql: () => ({ mode: 'graphql', graphql: { query: body.graphql[0], variables: body.graphql[1] } }),
  };
  const [pathname, query] = path.split('?');
  return {
    method,
    url: pathParams
      ? { host: ['{{origin}}'], path: pathname, query, variable: pairs(pathParams) }
      : `{{origin}}${path}`,
    header: pairs(headers),
    body: bodies[kindOf(body)]?.(),
    auth: apiKey && { type: 'apikey', apikey: pairs({ key: apiKey[0], value: apiKey[1], in: 'query' }) },
  };
}

function postman(cases, variables, script) {
  const collection = {
    info: { name: 'cases' },
    event: script ? [{ listen: 'prerequest', script: { exec: readPackageFile('tools/postman.js') } }] : [],
    item: cases.map((each) => ({ name: each.name, request: postmanRequest(each) })),
  };
  const cwd = project({ ...FILES, 'c.json': collection, 'e.json': { values: pairs(variables) } });
  return run([tool('newman'), 'run', 'c.json', '--environment', 'e.json'], { cwd });
}

function httpyac(cases, variables, script) {
  const requests = cases.map(({ method, path, headers, body }) => {
    const kind = kindOf(body);
    const text =
      { form: () => body.form.map((pair) => pair.join('=')).join('&'), file: () => `< ./${body.file}` }[kind]?.() ??
      body?.[kind] ??
      '';
    const lines = Object.entries({ ...(TYPES[kind] && { 'Content-Type': TYPES[kind] }), ...headers }).map((pair) =>
      pair.join(': '),
    );
    return `###\n${method} {{origin}}${path}\n${lines.join('\n')}\n\n${text}\n`;
  });
  const cwd = project({
    ...FILES,
    'package.json': {},
    'http-client.env.json': { e: variables },
    '.httpyac.js': script ? toolExample('// .httpyac.js') : '',
    ...Object.fromEntries(requests.map((text, index) => [`${index}.http`, text])),
  });
  return run([tool('httpyac'), 'send', '*.http', '--all', '--env', 'e', '--output', 'short'], { cwd });
}

/** `traits` are the names, besides the tool's, by which a case may single a host out. The first that it names counts. */
export const HOSTS = [
  { name: 'Newman', tool: 'postman', send: postman },
  { name: 'Bruno in safe mode', tool: 'bruno', traits: ['safeEncoding', 'safe', 'encoding'], send: bruno('safe') },
  { name: 'Bruno in developer mode', tool: 'bruno', traits: ['encoding'], send: bruno('developer') },
  {
    name: 'Bruno in safe mode, URL Encoding off',
    tool: 'bruno',
    traits: ['safe'],
    send: bruno('safe', { encodeUrl: false }),
  },
  { name: 'Bruno in developer mode, URL Encoding off', tool: 'bruno', send: bruno('developer', { encodeUrl: false }) },
  { name: 'Hoppscotch', tool: 'hoppscotch', send: hoppscotch },
  { name: 'httpYac', tool: 'httpyac', send: httpyac },
];
