import { build } from './build/all.mjs';
import { serveDemo } from './demo-server.mjs';
import { main } from './shell.mjs';

await main(async () => {
  await build();
  await serveDemo(Number(process.env.PORT ?? 8080));
});
