// npm run parity -- FILE: builds, and compares signRequest with the copy of Paytronix's script in FILE.

import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { BUILD_NEEDS, build } from '../../scripts/build/all.mjs';
import { setUp } from '../../scripts/setup/needs.mjs';
import { testPackages } from '../../scripts/setup/npm.mjs';
import { Failure, main } from '../../scripts/shell.mjs';

const REQUESTS = 5000;
const ENTRIES = { 'px-hmac': '../../pkg/index.js', 'px-hmac/nowasm': '../../pkg/nowasm.js' };

await main(async () => {
  const file = process.argv[2] && resolve(process.env.INIT_CWD ?? '', process.argv[2]);
  if (!file || !existsSync(file)) throw new Failure("save Paytronix's Postman script, and run: npm run parity -- FILE");
  setUp([...BUILD_NEEDS, testPackages(['benchmark'])]);
  await build();

  // This imports crypto-js, which may only just have been installed.
  const { compare } = await import('./compare.js');
  for (const [name, entry] of Object.entries(ENTRIES)) {
    const { signRequest } = await import(entry);
    const { headers, errors, differences } = compare(signRequest, readFileSync(file, 'utf8'), REQUESTS);
    console.log(`${name}: ${headers} equal headers, ${errors} errors from both, ${differences.length} differences`);
    if (differences.length === 0) continue;
    console.dir(differences[0], { maxStringLength: 200 });
    process.exitCode = 1;
  }
});
