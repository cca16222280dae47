// A case as a Hoppscotch collection, sent by Hoppscotch's command line.

import { project, readPackageFile, tool } from '../support/installed.js';
import { COLLECTION_VARIABLES, kindOf, TYPES } from './cases.js';
import { runInSections } from './output.js';

const rows = (list, more) => list.map(([key, value, active = true]) => ({ key, value, active, ...more }));
const withAngles = (value) => JSON.parse(JSON.stringify(value).replace(/\{\{([$\w]+)\}\}/g, '<<$1>>'));

function hoppscotchBody(body) {
  const kind = kindOf(body);
  const quoted = (text) => (/[#:"\\\n\t]|^ | $/.test(text) ? JSON.stringify(text) : text);
  const line = ({ key, value, active }) => `${active ? '' : '# '}${quoted(key)}: ${quoted(value)}`;
  const bodies = {
    form: () => ({ contentType: TYPES.form, body: rows(body.form).map(line).join('\n') }),
    multipart: () => ({
      contentType: 'multipart/form-data',
      body: rows(body.multipart, { isFile: false, contentType: body.partType }),
    }),
  };
  return bodies[kind]?.() ?? { contentType: TYPES[kind] ?? null, body: body?.[kind] ?? null };
}

/** A case that inherits its API key is in a folder that has the key. */
export function hoppscotchCollection(cases, variables, script) {
  const folder = (name, requests, auth) => ({
    v: 12,
    name,
    folders: [],
    requests: withAngles(requests),
    auth: withAngles(auth),
    headers: [],
    variables: [],
    description: null,
    preRequestScript: '',
    testScript: '',
  });
  const keyAuth = ([key, value]) => ({ authType: 'api-key', authActive: true, key, value, addTo: 'QUERY_PARAMS' });
  const request = ({
    name,
    method,
    path,
    headers,
    body,
    params = [],
    apiKey,
    inherits,
    own = [],
    script: code = '',
  }) => ({
    v: '11',
    name,
    method,
    endpoint: `{{origin}}${path}`,
    params: rows(params, { description: '' }),
    headers: rows(Object.entries(headers), { description: '' }),
    auth: apiKey && !inherits ? keyAuth(apiKey) : { authType: 'inherit', authActive: true },
    body: hoppscotchBody(body),
    preRequestScript: code,
    testScript: '',
    requestVariables: rows(own),
    responses: {},
  });
  const collection = {
    ...folder('cases', cases.filter(({ inherits }) => !inherits).map(request), { authType: 'none', authActive: true }),
    folders: cases
      .filter(({ inherits }) => inherits)
      .map((each) => folder(each.name, [request(each)], keyAuth(each.apiKey))),
    variables: Object.entries(COLLECTION_VARIABLES).map(([key, value]) => ({
      key,
      initialValue: value,
      currentValue: value,
      secret: false,
    })),
    preRequestScript: script ? readPackageFile('tools/hoppscotch.js') : '',
  };
  return { collection, environment: withAngles(variables) };
}

export function hoppscotch(cases, variables, script, flags = []) {
  const { collection, environment } = hoppscotchCollection(cases, variables, script);
  const sections = {
    // The list of errors at the end has a heading for each request.
    border: /^(?:Running: )?cases\//m,
    isAbout(text, index) {
      const { name, inherits } = cases[index];
      return text.split('\n')[0].replace(/ reported errors:$/, '') === (inherits ? `${name}/${name}` : name);
    },
  };
  return runInSections(
    [tool('node'), tool('hopp'), 'test', 'c.json', '--env', 'e.json', ...flags],
    {
      cwd: project({ 'c.json': collection, 'e.json': environment }),
      env: { NODE_OPTIONS: '--no-node-snapshot' },
    },
    sections,
  );
}
