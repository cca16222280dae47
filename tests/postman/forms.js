// The two ways to add px-hmac to a collection, and what must be the same with and without it.

import { readPackageFile } from '../support/installed.js';
import { convert } from './convert.js';
import { event } from './runners.js';

export const [SIGNER, CHECK] = ['postman', 'postman-check'].map((name) => readPackageFile(`tools/${name}.js`));

export const FORMS = {
  pasted({ event: [own] = [], ...rest }) {
    const signer = [own?.script.exec ?? [], SIGNER].flat().join('\n');
    return { ...rest, event: [event('prerequest', signer), event('test', CHECK)] };
  },
  copy: async (collection) => (await convert(collection)).collection,
};

export const asSaved = (collection) => JSON.parse(JSON.stringify(collection));

const scriptAt = (source) => (source ? { event: [event('prerequest', source)] } : {});

/** Each case is a request in a folder of its own. The collection's script runs only the code of the current case. */
export function collectionOf(cases) {
  const own = cases.flatMap(({ collection }, at) =>
    collection ? `if (pm.info.requestName === '${at}') {\n${collection}\n}` : [],
  );
  return asSaved({
    ...scriptAt(own.join('\n')),
    item: cases.map(({ request, script, folder, inherited, behavior }, at) => ({
      name: `folder ${at}`,
      ...scriptAt(folder),
      ...inherited,
      item: [{ name: `${at}`, request, protocolProfileBehavior: behavior, ...scriptAt(script) }],
    })),
  });
}

/** Everything that arrived, except the signature. Random values are numbered, so that two uses must stay two. */
export function bytesOf({ method, target, headers, body }) {
  const [, boundary = '\0\0'] = /^--(.+)\r\n/.exec(body) ?? [];
  const kept = Object.entries(headers).filter(([name]) => !/^(x-px-request-id|postman-token)$/.test(name));
  const comparable = kept.filter(([name]) => name !== 'content-length' || boundary === '\0\0').sort();
  const guids = [];
  return JSON.stringify([method, target, body.toString('latin1'), comparable])
    .replaceAll(boundary, 'BOUNDARY')
    .replace(/[0-9a-f]{8}-[0-9a-f-]{27}/g, (guid) => {
      if (!guids.includes(guid)) guids.push(guid);
      return `GUID${guids.indexOf(guid)}`;
    });
}

export function stateOf({ sent }) {
  if (!sent) return 'stopped';
  return sent.valid ? 'valid' : sent.signed ? 'wrong' : 'unsigned';
}
