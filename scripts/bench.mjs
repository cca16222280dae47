import { join } from 'node:path';
import { build } from './build/all.mjs';
import { setUpBrowsers } from './setup/browsers.mjs';
import { installNpmPackages } from './setup/npm.mjs';
import { main, root, run } from './shell.mjs';

await main(async () => {
  setUpBrowsers();
  await build();
  installNpmPackages(join(root, 'tests'));
  run([process.execPath, 'bench/report.js'], { shows: true });
});
