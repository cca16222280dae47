import { startChecker } from '../support/checker.js';
import { SECRET } from '../support/oracle.js';
import { VARIABLES } from './cases.js';

/** Some tools draw a box around a message, and break its lines. */
const unboxed = (output) => output.replace(/[\s│]+/g, ' ');

/**
 * Sends the cases, by name, through a tool to a server of their own. For a name, `find` gives what arrived, and `toldAbout`
 * gives what the tool printed while it ran that request.
 */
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
    text: unboxed(result.output),
    toldAbout: (name) => unboxed(result.outputFor(named.findIndex((each) => each.name === `${name}`))),
    seen,
    find: (name) => seen.filter(({ headers }) => headers['x-case'] === encodeURIComponent(name)),
  };
}
