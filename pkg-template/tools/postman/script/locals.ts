// Postman shares one request object and one set of globals between all data rows and all users of a load test.
// Only local variables belong to one user, so everything that differs between rows or users is kept in them.

import { checksum } from '../../../shared/checksum.js';
import type { Postman } from './sandbox.js';

export const LOCAL_PREFIX = 'px_hmac_';

/** The name includes the request's id, because pm.execution.runRequest copies its variables back to its caller. */
export function localName(pm: Postman, name: string): string {
  return `${LOCAL_PREFIX}${checksum(pm.info.requestId) >>> 0}_${name}`;
}

/** Sets a local variable, and returns the {{reference}} that stands for it in the request. */
export function setLocal(pm: Postman, name: string, value: string): string {
  pm.variables.set(localName(pm, name), value);
  return `{{${localName(pm, name)}}}`;
}

export function hasReference(value: unknown): boolean {
  return String(value).includes(`{{${LOCAL_PREFIX}`);
}

/** Removes the variables of earlier requests. Unlike `unset`, this is not copied back by pm.execution.runRequest. */
export function clearLocals(pm: Postman): void {
  pm.variables.values.remove(({ key }) => String(key).startsWith(LOCAL_PREFIX));
}
