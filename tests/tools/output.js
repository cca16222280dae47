// Ties what a tool prints to the request that it was running, so that one request's message cannot stand in for another's.

import { run } from '../support/installed.js';

/**
 * Runs a tool, and adds `outputFor(index)` to the result. `border` splits the output into one section for each request,
 * and `isAbout(section, index)` says whether a section belongs to that request.
 */
export async function runInSections(command, options, { border, isAbout }) {
  // One pipe keeps stdout and stderr in order.
  const result = await run(['sh', '-c', 'exec "$@" 2>&1', 'sh', ...command], options);
  const sections = result.output.split(border);
  return { ...result, outputFor: (index) => sections.filter((section) => isAbout(section, index)).join('\n') };
}
