import { BUILD_NEEDS, build } from './build/all.mjs';
import { setUp } from './setup/needs.mjs';
import { testPackages } from './setup/npm.mjs';
import { programs } from './setup/programs.mjs';
import { main, run } from './shell.mjs';

await main(async () => {
  setUp([programs(['chromium']), ...BUILD_NEEDS, testPackages(['benchmark', 'bruno', 'postman', 'puppeteer'])]);
  await build();
  run([process.execPath, 'bench/report.js'], { shows: true });
});
