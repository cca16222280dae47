// Each tool's own file format, and its own command line. `script` is false for a run with no signer.

import { toolExample } from '../support/docs.js';
import { project, readPackageFile, run, tool } from '../support/installed.js';

const FILES = { 'order.bin': Uint8Array.of(0, 255, 13, 10, 128) };
const TYPES = {
  json: 'application/json',
  text: 'text/plain',
  xml: 'application/xml',
  form: 'application/x-www-form-urlencoded',
};
const pairs = (object = {}) => Object.entries(object).map(([key, value]) => ({ key, value }));
const kindOf = (body) => Object.keys(body ?? {})[0];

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

const indented = (text) => text.replace(/^/gm, '  ');
const block = (name, content) =>
  `${name} {\n${indented(typeof content === 'string' ? content : content.map((pair) => pair.join(': ')).join('\n'))}\n}\n\n`;

function brunoFile({ name, method, path, headers, body, pathParams, apiKey, encodeUrl, script }, seq) {
  const text = (kind) => () => [kind, block(`body:${kind}`, body[kind])];
  const bodies = {
    json: text('json'),
    text: text('text'),
    xml: text('xml'),
    form: () => ['formUrlEncoded', block('body:form-urlencoded', body.form)],
    multipart: () => [
      'multipartForm',
      block('body:multipart-form', [...body.multipart, ...(body.file ? [['f', `@file(${body.file})`]] : [])]),
    ],
    file: () => ['file', block('body:file', [['file', `@file(${body.file}) @contentType(application/octet-stream)`]])],
    graphql: () => ['graphql', block('body:graphql', body.graphql[0]) + block('body:graphql:vars', body.graphql[1])],
  };
  const [mode, bodyBlock] = bodies[kindOf(body)]?.() ?? ['none'];
  return [
    block('meta', Object.entries({ name, type: 'http', seq: seq + 1 })),
    block(
      method.toLowerCase(),
      Object.entries({ url: `{{origin}}${path}`, body: mode, auth: apiKey ? 'apikey' : 'none' }),
    ),
    block('headers', Object.entries(headers)),
    pathParams && block('params:path', Object.entries(pathParams)),
    apiKey && block('auth:apikey', Object.entries({ key: apiKey[0], value: apiKey[1], placement: 'queryparams' })),
    bodyBlock,
    script && block('script:pre-request', script),
    encodeUrl && block('settings', [['encodeUrl', true]]),
  ].join('');
}

const bruno =
  (sandbox) =>
  (cases, variables, script, flags = []) => {
    const cwd = project({
      ...FILES,
      'bruno.json': { version: '1', name: 'cases', type: 'collection' },
      'px-hmac.js': readPackageFile('bruno.cjs'),
      'collection.bru': script ? block('script:pre-request', readPackageFile('tools/bruno.js')) : '',
      'environments/e.bru': block('vars', Object.entries(variables)),
      ...Object.fromEntries(cases.map((each, index) => [`${index}.bru`, brunoFile(each, index)])),
    });
    return run([tool('bru'), 'run', '--env', 'e', '--sandbox', sandbox, ...flags], { cwd });
  };

function hoppscotch(cases, variables, script, flags = []) {
  const entries = (object) => pairs(object).map((pair) => ({ ...pair, active: true, description: '' }));
  const requests = cases.map(({ name, method, path, headers, body, params, apiKey }) => {
    const kind = kindOf(body);
    const bodies = {
      form: () => ({
        contentType: TYPES.form,
        body: [...body.form.map((pair) => pair.join(': ')), '# off: 1'].join('\n'),
      }),
      multipart: () => ({
        contentType: 'multipart/form-data',
        body: body.multipart.map(([key, value]) => ({ key, value, active: true, isFile: false })),
      }),
    };
    return {
      v: '11',
      name,
      method,
      endpoint: `{{origin}}${path}`,
      params: entries(params),
      headers: entries(headers),
      auth: apiKey
        ? { authType: 'api-key', authActive: true, key: apiKey[0], value: apiKey[1], addTo: 'QUERY_PARAMS' }
        : { authType: 'none', authActive: true },
      body: bodies[kind]?.() ?? { contentType: TYPES[kind] ?? null, body: body?.[kind] ?? null },
      preRequestScript: '',
      testScript: '',
      requestVariables: [],
      responses: {},
    };
  });
  const withAngles = (value) => JSON.parse(JSON.stringify(value).replace(/\{\{([$\w]+)\}\}/g, '<<$1>>'));
  const collection = {
    v: 12,
    name: 'cases',
    folders: [],
    requests: withAngles(requests),
    auth: { authType: 'none', authActive: true },
    headers: [],
    variables: [],
    description: null,
    preRequestScript: script ? readPackageFile('tools/hoppscotch.js') : '',
    testScript: '',
  };
  const cwd = project({ 'c.json': collection, 'e.json': withAngles(variables) });
  return run([tool('node'), tool('hopp'), 'test', 'c.json', '--env', 'e.json', ...flags], {
    cwd,
    env: { NODE_OPTIONS: '--no-node-snapshot' },
  });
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

export const HOSTS = [
  { name: 'Newman', tool: 'postman', send: postman },
  { name: 'Bruno in safe mode', tool: 'bruno', send: bruno('safe') },
  { name: 'Bruno in developer mode', tool: 'bruno', send: bruno('developer') },
  { name: 'Hoppscotch', tool: 'hoppscotch', send: hoppscotch },
  { name: 'httpYac', tool: 'httpyac', send: httpyac },
];
