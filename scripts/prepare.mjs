// npm runs this before it packs the package, and during `npm install`, in a clone or from a git URL.

import { existsSync } from 'node:fs';
import { forbidApt } from './setup/system.mjs';

// Nobody expects `npm install` to change the system. For a git URL, npm even hides our list of what will be installed.
if (process.env.npm_command !== 'pack') forbidApt();

// npm 10 runs `prepare` for `npm pack --ignore-scripts` too. The tests use that command to pack the last build.
const keepsLastBuild = process.env.npm_config_ignore_scripts === 'true' && existsSync('pkg/index.js');
if (!keepsLastBuild) await import('./build.mjs');
