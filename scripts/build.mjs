import { build } from './build/all.mjs';
import { main } from './shell.mjs';

await main(build);
