import { mock } from './mock.js';
import { page } from './page.js';
import { postman } from './postman.js';
import { proxy } from './proxy.js';
import { runCommandLine } from './run.js';
import { script } from './script.js';
import { sign } from './sign.js';
import { verify } from './verify.js';

await runCommandLine({ sign, verify, page, mock, proxy, script, postman });
