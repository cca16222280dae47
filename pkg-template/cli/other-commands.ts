import { mock } from './mock.js';
import { page } from './page.js';
import { postman } from './postman.js';
import { proxy } from './proxy.js';
import { script } from './script.js';
import { verify } from './verify.js';

export const OTHER_COMMANDS = { verify, page, mock, proxy, script, postman };
