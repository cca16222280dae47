import { startChecker } from '../support/checker.js';
import { SECRET } from '../support/oracle.js';
import { VARIABLES } from './cases.js';

/** Sends the cases, by name, through a host to a server of their own. `find` gives what arrived for a name. */
export async function sendThrough(send, cases, variables, script = true, flags = []) {
  const { seen, origin, close } = await startChecker();
  const all = JSON.parse(JSON.stringify({ origin, hmac_secret: SECRET, ...VARIABLES, ...variables }));
  const named = Object.entries(cases).map(([name, request]) => ({
    ...request,
    name,
    headers: { ...request.headers, 'X-Case': encodeURIComponent(name) },
  }));
  const result = await send(named, all, script, flags).finally(close);
  return {
    ...result,
    // Some tools draw a box around a message, and break its lines.
    text: result.output.replace(/[\s│]+/g, ' '),
    seen,
    find: (name) => seen.filter(({ headers }) => headers['x-case'] === encodeURIComponent(name)),
  };
}
