import { BUILD_NEEDS, build } from './build/all.mjs';
import { setUp } from './setup/needs.mjs';
import { TEST_PACKAGES } from './setup/npm.mjs';
import { programs } from './setup/programs.mjs';
import { main, run } from './shell.mjs';

await main(async () => {
  setUp([programs(['CHROMIUM']), ...BUILD_NEEDS, TEST_PACKAGES]);
  await build();
  run([process.execPath, 'bench/report.js'], { shows: true });
});
