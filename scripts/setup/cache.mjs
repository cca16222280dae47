import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where the tools are kept, outside the checkout. */
export const cache =
  process.env.PX_HMAC_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'px-hmac');
