import { BUILD_NEEDS, build } from './build/all.mjs';
import { setUp } from './setup/needs.mjs';
import { main } from './shell.mjs';

await main(async () => {
  setUp(BUILD_NEEDS);
  await build();
});
