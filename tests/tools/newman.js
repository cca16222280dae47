// A case as a Postman request, and sent by Newman's command line.

import { project, readPackageFile, tool } from '../support/installed.js';
import { FILES, kindOf } from './cases.js';
import { runInSections } from './output.js';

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

export function newman(cases, variables, script) {
  const collection = {
    info: { name: 'cases' },
    event: script ? [{ listen: 'prerequest', script: { exec: readPackageFile('tools/postman.js') } }] : [],
    item: cases.map((each) => ({ name: each.name, request: postmanRequest(each) })),
  };
  const cwd = project({ ...FILES, 'c.json': collection, 'e.json': { values: pairs(variables) } });
  // The table at the end repeats every failure.
  const sections = { border: /^→ |^┌─/m, isAbout: (text, index) => text.startsWith(`${cases[index].name}\n`) };
  return runInSections([tool('newman'), 'run', 'c.json', '--environment', 'e.json'], { cwd }, sections);
}
