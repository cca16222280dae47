import type { Postman } from './host.js';

/** The `setTimeout` of one script. */
export type Timer = (callback: () => void) => unknown;

/**
 * Runs `work` when the script is over, with its callbacks, timers and awaits, and also if it returns early or throws.
 * Postman has no event for that. It does write the variables out at that moment, just before the request.
 */
export function whenScriptEnds({ variables }: Postman, setTimeout: Timer, work: () => void): void {
  const { toJSON } = variables;
  const workFirst = (): unknown => {
    // The user's code may call toJSON too. Only a script that is over gets no more timers.
    if (setTimeout(() => {}) === undefined) {
      variables.toJSON = toJSON;
      work();
    }
    return toJSON.call(variables);
  };
  Object.defineProperty(variables, 'toJSON', { value: workFirst, writable: true, configurable: true });
}
