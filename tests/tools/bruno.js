// A case as a Bruno collection, written by the library that the app saves with, and sent by Bruno's command line.

import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { project, readPackageFile, tool } from '../support/installed.js';
import { COLLECTION_VARIABLES, FILES, kindOf } from './cases.js';
import { runInSections } from './output.js';

export const requireFromBruno = createRequire(realpathSync(tool('bru')));

/** What the app writes into a new request. */
export const NEW_SETTINGS = { encodeUrl: true, timeout: 0, followRedirects: true, maxRedirects: 5 };

const rows = (list, more) => list.map(([name, value, enabled = true]) => ({ name, value, enabled, ...more }));

function brunoBody(body) {
  const kind = kindOf(body);
  const bodies = {
    form: () => ({ mode: 'formUrlEncoded', formUrlEncoded: rows(body.form) }),
    multipart: () => ({
      mode: 'multipartForm',
      multipartForm: [
        ...rows(body.multipart, { type: 'text', contentType: body.partType }),
        ...rows(body.file ? [['f', [body.file]]] : [], { type: 'file' }),
      ],
    }),
    file: () => ({
      mode: 'file',
      file: [{ filePath: body.file, contentType: 'application/octet-stream', selected: true }],
    }),
    graphql: () => ({ mode: 'graphql', graphql: { query: body.graphql[0], variables: body.graphql[1] } }),
  };
  return bodies[kind]?.() ?? { mode: kind ?? 'none', ...body };
}

/** The collection as the app holds it. A case that inherits its API key is in a folder that has the key. */
export function brunoCollection(cases, variables, script, settings) {
  const items = cases.map((each, index) => {
    const { name, method, path, headers, body, pathParams = {}, apiKey, inherits, own = [] } = each;
    const keyAuth = apiKey && {
      mode: 'apikey',
      apikey: { key: apiKey[0], value: apiKey[1], placement: 'queryparams' },
    };
    const item = {
      type: body?.graphql ? 'graphql-request' : 'http-request',
      name,
      seq: index + 1,
      settings: { ...NEW_SETTINGS, ...settings },
      request: {
        method,
        // The command line drops an API key if the URL starts with a variable.
        url: (apiKey ? variables.origin : '{{origin}}') + path,
        headers: rows(Object.entries(headers)),
        params: rows(Object.entries(pathParams), { type: 'path' }),
        auth: keyAuth && !inherits ? keyAuth : { mode: 'inherit' },
        body: brunoBody(body),
        vars: { req: rows(own) },
        script: { req: each.script },
      },
    };
    return inherits ? { type: 'folder', root: { meta: { name }, request: { auth: keyAuth } }, items: [item] } : item;
  });
  const request = {
    auth: { mode: 'none' },
    script: { req: script ? readPackageFile('tools/bruno.js') : '' },
    vars: { req: rows(Object.entries(COLLECTION_VARIABLES)) },
  };
  return { items, root: { request }, environment: { name: 'e', variables: rows(Object.entries(variables)) } };
}

/** A request's output ends with its result, such as "7 (200 OK)", or with an error and its stack under "[7.yml]". */
const SECTIONS = {
  border: /(?<=^\d+(?:\/request)? \(.*\n)|(?<=^Error: .*\n)(?: .*\n)*/m,
  isAbout: (text, index) => new RegExp(`^${index}(/request)? \\(|^\\[${index}(/request)?\\.\\w+\\]`, 'm').test(text),
};

export const bruno =
  (sandbox, settings, format = 'yml') =>
  (cases, variables, script, flags = []) => {
    const store = requireFromBruno('@usebruno/filestore');
    const { items, root, environment } = brunoCollection(cases, variables, script, settings);
    const config = { version: '1', name: 'cases', type: 'collection' };
    const rootText = store.stringifyCollection(root, config, { format });
    const files = items.flatMap((item, index) =>
      item.type === 'folder'
        ? [
            [`${index}/folder.${format}`, store.stringifyFolder(item.root, { format })],
            [`${index}/request.${format}`, store.stringifyRequest(item.items[0], { format })],
          ]
        : [[`${index}.${format}`, store.stringifyRequest(item, { format })]],
    );
    const cwd = project({
      ...FILES,
      ...(format === 'yml' ? { 'opencollection.yml': rootText } : { 'bruno.json': config, 'collection.bru': rootText }),
      'px-hmac.js': readPackageFile('bruno.cjs'),
      'rows.json': [{ item: 'from the file' }],
      [`environments/e.${format}`]: store.stringifyEnvironment(environment, { format }),
      ...Object.fromEntries(files),
    });
    return runInSections([tool('bru'), 'run', '-r', '--env', 'e', '--sandbox', sandbox, ...flags], { cwd }, SECTIONS);
  };
