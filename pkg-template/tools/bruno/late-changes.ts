// A request's own script runs after the collection's. If it changes a variable that was already filled in, the old value
// would go out validly signed.

import { whyNotSent } from '../signing.js';
import { type Bru, type BrunoRequest, SCOPES, type Values } from './host.js';
import { resolve, TOKEN } from './variables.js';

const CHANGING_CALLS = SCOPES.flatMap((scope) => [`set${scope}`, `delete${scope}`, `deleteAll${scope}s`]);

/** From here on, a call that changes what a variable in `typed` stands for stops the request. */
export function forbidLateChanges(req: BrunoRequest, bru: Bru, typed: string): void {
  const tokens = [...new Set(typed.match(TOKEN))].filter((token) => !token.startsWith('{{$'));
  if (tokens.length === 0) return;
  const signed = tokens.map((token) => resolve(bru, token));
  const stored = storedIn(bru);
  const refersTo = referenceTest(bru);

  const check = (named: unknown): void => {
    const differing = tokens.filter((token, at) => resolve(bru, token) !== signed[at]);
    if (differing.length === 0) return;
    // A value with a random part differs each time, so it counts only if a changed variable is in it.
    const changed = [...changedSince(bru, stored), String(named)];
    const name = changed.find((each) => refersTo(differing.join(), each));
    if (!name) return;
    const cause = `a later script changes the variable "${name}". Sign at the end of that script, as the manual shows.`;
    // No header may have this name, so the request fails with these words. An error would not do: the script may catch
    // it, and in a call that nothing awaits, it ends the whole run.
    req.setHeader(whyNotSent(new Error(cause)), '1');
  };
  for (const call of [...CHANGING_CALLS, 'runRequest']) afterCall(bru, call, check);
  for (const call of ['set', 'unset']) afterCall(bru.runner?.iterationData ?? {}, call, check);
}

function afterCall(owner: object, name: string, then: (firstArgument: unknown) => void): void {
  const call = Reflect.get(owner, name);
  if (typeof call !== 'function') return;
  Reflect.set(owner, name, (...given: unknown[]) => {
    const result = call.apply(owner, given);
    if (typeof result?.finally === 'function') return result.finally(() => then(given[0]));
    then(given[0]);
    return result;
  });
}

/** Each scope's values, with the variables in them not filled in. */
function storedIn(bru: Bru): Values[] {
  return SCOPES.map((scope) => bru[`getAll${scope}s`]?.() ?? {});
}

function changedSince(bru: Bru, before: Values[]): string[] {
  // Safe mode hands over a new copy of an object each time.
  const comparable = (value: unknown): unknown => (bru.isSafeMode() ? JSON.stringify(value) : value);
  return storedIn(bru).flatMap((now, at) => {
    const old = before[at] ?? {};
    return Object.keys({ ...old, ...now }).filter((name) => comparable(old[name]) !== comparable(now[name]));
  });
}

/** Only Bruno knows which variables refer to which, so the test has it fill in text while the name stands for a marker. */
function referenceTest(bru: Bru): (text: string, name: string) => boolean {
  const [set, remove] = [bru.setVar.bind(bru), bru.deleteVar.bind(bru)];
  return (text, name) => {
    if (!/^[\w.-]+$/.test(name)) return false;
    const [kept = {}] = storedIn(bru);
    set(name, `{{${name}.}}`);
    const filled = resolve(bru, text);
    if (name in kept) set(name, kept[name]);
    else remove(name);
    // The marker stays as it is, and so does {{name.field}}, since the marker has no fields.
    return ['}', '.', '['].some((next) => (text + filled).includes(`{{${name}${next}`));
  };
}
