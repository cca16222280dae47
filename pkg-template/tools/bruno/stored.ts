// The variables that scripts can change. After the script, the command line passes them through JSON, so that a Date
// becomes ISO text and NaN becomes null. Only then does it fill them in.

import { type Bru, SCOPES, type Values } from './sandbox.js';
import { isName, resolve, TOKEN } from './variables.js';

type Scope = (typeof SCOPES)[number];
/** With no value, the variable is deleted. */
type Change = [scope: Scope, name: string, value?: unknown];

/** Stands in for a value whose serialisation by Bruno we cannot predict. */
const UNKNOWN = 'px-hmac cannot know this value';

/** A scope's raw values, with nested variables not filled in. */
export const storedIn = (bru: Bru, scope: Scope): Values => bru[`getAll${scope}s`]?.() ?? {};

/** Runs `work` with the variables set to the values that the command line will send, and then restores them. */
export function asSent<Result>(bru: Bru, work: () => Result): Result {
  return withChanges(bru, [...changesByJson(bru), ...dataRow(bru)], work);
}

/**
 * Throws if the text depends on a value that may be sent in two ways. The app's source does not pass variables through
 * JSON, but a later app may.
 */
export function refuseAmbiguousValues(bru: Bru, typed: string, isCommandLine: boolean): void {
  const suspects = changesByJson(bru).flatMap(([, name, value]) => (isCommandLine && value !== UNKNOWN ? [] : [name]));
  if (suspects.length === 0) return;
  const findCause = withChanges(bru, dataRow(bru), () => watchTokens(bru, typed));
  const name = asSent(bru, () => findCause(suspects));
  if (name)
    throw new Error(`a script cannot predict how Bruno will serialise the variable "${name}". Store it as text.`);
}

/**
 * Records the values of the variables in `typed`. Call the returned function later, with the names of the variables that
 * may have changed. It returns the first name whose change affects `typed`.
 */
export function watchTokens(bru: Bru, typed: string): (suspects: string[]) => string | undefined {
  const tokens = [...new Set(typed.match(TOKEN))].filter((token) => !token.startsWith('{{$'));
  const before = tokens.map((token) => resolve(bru, token));
  return (suspects) => {
    const differing = tokens.filter((token, at) => resolve(bru, token) !== before[at]).join();
    // A random value differs each time. So a suspect is blamed only if a token that changed uses that suspect.
    return differing ? suspects.find((name) => refersTo(bru, differing, name)) : undefined;
  };
}

/** Whether `text` uses the variable `name`, directly or through other variables, which only Bruno can resolve. */
function refersTo(bru: Bru, text: string, name: string): boolean {
  if (!isName(name)) return false;
  const filled = withChanges(bru, [['Var', name, `{{${name}.}}`]], () => resolve(bru, text));
  // `name` was set to the marker {{name.}}, with a dot. Bruno leaves that unfilled, and {{name.x}} and {{name[0]}} too.
  return ['}', '.', '['].some((next) => (text + filled).includes(`{{${name}${next}`));
}

function changesByJson(bru: Bru): Change[] {
  return SCOPES.flatMap((scope) => {
    const seen = new Set<unknown>();
    const changes = Object.entries(storedIn(bru, scope)).flatMap(([name, value]): Change[] => {
      // Safe mode has passed an object through JSON already.
      const isPlain = typeof value === 'object' ? !value || bru.isSafeMode() : typeof value === 'string';
      if (isPlain || typeof value === 'boolean' || Number.isFinite(value) || !isName(name)) return [];
      return [[scope, name, throughJson(value, seen)]];
    });
    // JSON has no bigint, and Bruno then gives up on the whole scope.
    return seen.has('bigint') ? changes.map(([, name]): Change => [scope, name, UNKNOWN]) : changes;
  });
}

/** Returns UNKNOWN for what Bruno serialises specially: an error, bytes, or an object that occurs twice in a scope. */
function throughJson(value: unknown, seen: Set<unknown>): unknown {
  let isKnown = true;
  const json = JSON.stringify(value, (_, part) => {
    const isObject = typeof part === 'object' && part !== null;
    const isSpecial = isObject
      ? seen.has(part) || ArrayBuffer.isView(part) || (part.message && part.stack)
      : typeof part === 'bigint';
    seen.add(isObject ? part : typeof part);
    isKnown &&= !isSpecial;
    return isSpecial ? null : part;
  });
  return isKnown ? json && JSON.parse(json) : UNKNOWN;
}

/** A data file's values override all others, but `bru.interpolate` ignores them. */
function dataRow(bru: Bru): Change[] {
  const row = Object.entries(bru.runner?.iterationData?.get() ?? {});
  return row.filter(([name]) => isName(name)).map(([name, value]) => ['Var', name, value]);
}

function withChanges<Result>(bru: Bru, changes: Change[], work: () => Result): Result {
  const undoSteps = changes.map(([scope, name, value]) => {
    const old = storedIn(bru, scope);
    const put = (exists: boolean, given: unknown): void =>
      exists ? bru[`set${scope}`]?.(name, given) : bru[`delete${scope}`]?.(name);
    put(value !== undefined, value);
    return () => put(name in old, old[name]);
  });
  try {
    return work();
  } finally {
    for (const undo of undoSteps.reverse()) undo();
  }
}
