#!/usr/bin/env node
// The `px-hmac` command. Each subcommand has a file of its name, and server/ holds what the mock, the proxy and the page's
// server share.

import { runCommandLine } from './run.js';
import { sign } from './sign.js';

// Scripts run `sign` for each request, and loading the other subcommands would take longer than signing.
if (process.argv[2] === 'sign') await runCommandLine({ sign });
else await import('./all-commands.js');
