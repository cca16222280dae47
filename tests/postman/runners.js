// Runs a collection in the runtimes of Newman 5 and 6, in the newer one that the app uses, and under the rules of the v3 runner.

import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { SECRET } from '../support/oracle.js';
import { VARIABLES } from '../tools/cases.js';

const require = createRequire(import.meta.url);
function runtimeAt(path) {
  const beside = createRequire(path);
  return { runtime: require(path), sdk: beside('postman-collection'), sandbox: beside('postman-sandbox') };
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
 * Runs a collection in a runtime whose sandbox behaves differently. `around(event, options, execute)` runs each script,
 * and returns its `[error, result]`.
 */
export async function runAltered(load, around, ...rest) {
  const { createContext } = load.sandbox;
  load.sandbox.createContext = (settings, done) =>
    createContext(settings, (error, host) => {
      const execute = host.execute.bind(host);
      const executeOnce = (event, options) => new Promise((end) => execute(event, options, (...all) => end(all)));
      host.execute = (event, options, end) => around(event.toJSON(), options, executeOnce).then((all) => end(...all));
      done(error, host);
    });
  return runCollection(load, ...rest).finally(() => Object.assign(load.sandbox, { createContext }));
}

/**
 * Postman CLI is not open source and calls home, so it is not run here. This gives postman-runtime the differences that
 * were measured in that program's v3 runner (version 1.34), except that it still applies auth that goes in the query.
 */
function runUnderV3Rules(collection, ...rest) {
  const typedRequests = new Map();
  const around = async (event, options, execute) => {
    const { ref } = options.cursor;
    if (!typedRequests.has(ref)) typedRequests.set(ref, options.context.request.toJSON());
    const { auth, ...typed } = typedRequests.get(ref);
    const context = { ...options.context, request: auth?.type === 'noauth' ? typed : { ...typed, auth } };
    const listen = event.listen === 'test' ? 'http:afterResponse' : 'http:beforeRequest';
    const [error, result] = await execute({ ...event, listen }, { ...options, context });
    if (result?.request.header) result.request.header = result.request.header.filter(({ system }) => !system);
    delete result?.request.body?.disabled;
    return [error, result];
  };
  const protocolProfileBehavior = { ...collection.protocolProfileBehavior, disableBodyPruning: true };
  return runAltered(RUNTIMES.app, around, { ...collection, protocolProfileBehavior }, ...rest);
}

const runIn =
  (name) =>
  (...args) =>
    runCollection(runtimeAt(require.resolve(name)), ...args);

export const RUNNERS = {
  'newman 5': runIn('postman-runtime-old'),
  'newman 6.0': runIn('postman-runtime-newman-6.0'),
  newman: (...args) => runCollection(RUNTIMES.newman, ...args),
  app: (...args) => runCollection(RUNTIMES.app, ...args),
  v3: runUnderV3Rules,
};
