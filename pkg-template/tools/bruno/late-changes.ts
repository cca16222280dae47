// A request's own script runs after the collection's. If it changes a variable that was already filled in, the old value
// would go out validly signed.

import { whyNotSent } from '../common/signing.js';
import { afterCall, afterRead, makeUnsendable } from './internals.js';
import { type Bru, type BrunoRequest, SCOPES } from './sandbox.js';
import { asSent, storedIn, watchTokens } from './stored.js';

const CHANGING_CALLS = SCOPES.flatMap((scope) => [`set${scope}`, `delete${scope}`, `deleteAll${scope}s`]);

/** From here on, changing the value of a variable that `typed` uses stops the request. */
export function forbidLateChanges(req: BrunoRequest, bru: Bru, typed: string): void {
  if (!typed.includes('{{')) return;
  const findCause = asSent(bru, () => watchTokens(bru, typed));
  const before = snapshot(bru);
  let isChecking = false;

  const check = (named?: unknown): void => {
    // This function sets variables too, which would call it again.
    if (isChecking) return;
    isChecking = true;
    const now = snapshot(bru);
    const changed = [...before.keys(), ...now.keys()].filter((key) => before.get(key) !== now.get(key));
    const suspects = [...changed.map((key) => key.replace(/^\w+ /, '')), ...(named ? [String(named)] : [])];
    const name = suspects.length > 0 && asSent(bru, () => findCause(suspects));
    isChecking = false;
    if (!name) return;
    const cause = `a later script changes the variable "${name}". Sign at the end of that script, as the manual shows.`;
    makeUnsendable(req, whyNotSent(new Error(cause)));
  };
  for (const call of [...CHANGING_CALLS, 'runRequest']) afterCall(bru, call, check);
  for (const call of ['set', 'unset']) afterCall(bru.runner?.iterationData ?? {}, call, check);
  // In developer mode, a script can change an object in place. Bruno reads this when the last script has ended.
  if (req.req) afterRead(req.req, 'pathParams', check);
}

/** Each variable's JSON, by its scope and name. */
function snapshot(bru: Bru): Map<string, unknown> {
  const comparable = (value: unknown): unknown => {
    try {
      return JSON.stringify(value);
    } catch {
      return value;
    }
  };
  return new Map(
    SCOPES.flatMap((scope) =>
      Object.entries(storedIn(bru, scope)).map(([name, value]) => [`${scope} ${name}`, comparable(value)] as const),
    ),
  );
}
