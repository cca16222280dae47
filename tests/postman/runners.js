// Runs a collection in Newman's runtime, in the newer one that the app uses, and under the rules of the v3 runner.

import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { SECRET } from '../support/oracle.js';
import { VARIABLES } from '../tools/cases.js';

const require = createRequire(import.meta.url);
function runtimeAt(path) {
  return { runtime: require(path), sdk: createRequire(path)('postman-collection') };
}
export const RUNTIMES = {
  newman: runtimeAt(createRequire(require.resolve('newman')).resolve('postman-runtime')),
  app: runtimeAt(require.resolve('postman-runtime')),
};

export const event = (listen, exec) => ({ listen, script: { type: 'text/javascript', exec: exec.split('\n') } });
export const get = (path, more) => ({ method: 'GET', url: `{{origin}}/api/v1${path}`, ...more });
export const post = (body, type, more) =>
  get('/a', { method: 'POST', body, header: type && [{ key: 'content-type', value: type }], ...more });
export const raw = (text, language) => ({ mode: 'raw', raw: text, options: { raw: { language } } });
export const auth = (type, settings) => ({
  auth: { type, [type]: Object.entries(settings).map(([key, value]) => ({ key, value })) },
});

/** It uses nothing around it, so that its text also runs in a browser. `takeSeen` empties the checker's list. */
export async function runWith({ Runner, Collection, VariableScope }, definition, values, options, takeSeen) {
  const results = [];
  const fail = (...texts) => results.at(-1).failures.push(...texts);
  // Postman files a log line under the request whose script owns the `console`.
  const logsByRequest = new Map();
  const handlers = {
    beforeItem(_, { ref }) {
      logsByRequest.set(ref, []);
      results.push({ failures: [], logs: logsByRequest.get(ref), all: [] });
    },
    assertion: (_, tests) => fail(...tests.filter(({ passed }) => !passed).map(({ name }) => name)),
    console: ({ ref }, _, ...parts) => logsByRequest.get(ref).push(parts.join(' ')),
    script: (error) => error && fail(error.message),
    request(error) {
      if (error) fail(error.message);
      results.at(-1).all.push(...takeSeen());
      results.at(-1).sent = error ? undefined : results.at(-1).all.at(-1);
    },
  };
  const settings = { environment: new VariableScope({ values }), requester: { useWhatWGUrlParser: true }, ...options };
  await new Promise((done, refuse) =>
    new Runner({ script: options.script }).run(new Collection(definition), settings, (error, run) =>
      error ? refuse(error) : run.start({ ...handlers, done }),
    ),
  );
  return results;
}

export function environmentFor(checker, variables) {
  const all = { origin: checker.origin, hmac_secret: SECRET, ...VARIABLES, ...variables };
  return Object.entries(all).map(([key, value]) => ({ key, value }));
}

/** For each request: what `checker` received, the failed tests and errors, and what was logged. */
export function runCollection({ runtime, sdk }, definition, checker, { variables, ...options } = {}) {
  const [values, takeSeen] = [environmentFor(checker, variables), () => checker.seen.splice(0)];
  return runWith({ ...sdk, ...runtime }, definition, values, { fileResolver: fs, ...options }, takeSeen);
}

/**
 * Postman CLI is not open source and calls home, so it is not run here. This gives a collection the differences that
 * were measured in its v3 runner (version 1.34), for one of the runtimes above to play.
 */
export function underV3Rules(collection) {
  const sourceOf = (item, listen) =>
    [item.event?.find((each) => each.listen === listen)?.script.exec ?? []].flat().join('\n');
  const withEventName = (eventName, source, depth) =>
    `await (async (pm) => {\n${source}\n})(Object.create(pm, { info: { value: { ...pm.info, eventName: '${eventName}' } }, execution: { value: { location: Array(${depth}) } } }));`;

  const convert = (item, above) => {
    if (item.item) return item.item.flatMap((child) => convert(child, [...above, item]));
    const levels = [...above, item];
    // It hides auth from scripts, and never puts it in the query.
    const { auth: own, ...rest } = item.request;
    const typed = `new pm.request.constructor(${JSON.stringify(own?.type === 'noauth' ? rest : item.request)})`;
    const scriptsFor = (listen) => levels.map((level) => sourceOf(level, listen)).filter(Boolean);
    const before = scriptsFor('prerequest').map(
      (source) =>
        `Object.assign(pm.request, { auth: undefined }, ${typed});\n${withEventName('http:beforeRequest', source, levels.length)}`,
    );
    const sending = `pm.request.headers.remove(({ system }) => system); delete pm.request.body?.disabled;`;
    const after = scriptsFor('test').map(
      (source) => `const { url, body } = ${typed}; Object.assign(pm.request, { url, body });
        if (pm.response?.code) ${withEventName('http:afterResponse', source, levels.length)}`,
    );
    return {
      ...item,
      event: [
        ...[...before, sending].map((exec) => event('prerequest', exec)),
        ...after.map((exec) => event('test', exec)),
      ],
      protocolProfileBehavior: { ...item.protocolProfileBehavior, disableBodyPruning: true },
    };
  };
  return { item: convert(collection, []) };
}

export const RUNNERS = {
  // It has no pm.execution.
  'newman 5': (collection, ...rest) =>
    runCollection(runtimeAt(require.resolve('postman-runtime-old')), collection, ...rest),
  newman: (collection, ...rest) => runCollection(RUNTIMES.newman, collection, ...rest),
  app: (collection, ...rest) => runCollection(RUNTIMES.app, collection, ...rest),
  v3: (collection, ...rest) => runCollection(RUNTIMES.app, underV3Rules(collection), ...rest),
};
