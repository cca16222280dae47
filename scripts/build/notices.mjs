import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, root } from '../shell.mjs';
import { compiledCrates } from './crates.mjs';

/** The npm packages that are bundled into ours. */
const BUNDLED = ['@exodus/bytes', 'acorn', 'unbash'];

function bundledPackages() {
  return BUNDLED.map((name) => {
    const folder = join(root, 'node_modules', name);
    /** @type {{ version: string, license: string }} */
    const { version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return { name, version, license, folder };
  });
}

/** The licence of each crate and package that is built in, from its own files. */
export function thirdPartyNotices() {
  const sections = [...compiledCrates(), ...bundledPackages()].map(({ name, version, license, folder }) => {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copyright)/i.test(file));
    // If a package offers a choice of licences that includes MIT, we choose MIT.
    const mit = license.includes(' AND ') ? [] : files.filter((file) => /mit/i.test(file));
    const texts = (mit.length > 0 ? mit : files).map((file) => readFileSync(join(folder, file), 'utf8').trim());
    if (texts.length === 0) {
      if (!license.includes('Apache-2.0')) throw new Failure(`${name} has no licence file to pass on.`);
      texts.push('Used under Apache-2.0, whose text is in LICENSE-APACHE.');
    }
    return `## ${name} ${version} (${license})\n\n\`\`\`text\n${texts.join('\n\n')}\n\`\`\`\n`;
  });
  return `# Third-party notices

px-hmac's compiled cores hold code from the crates below, and from Rust's standard library, which is copyright The Rust
Project Contributors and is used under Apache-2.0 (see LICENSE-APACHE). The package also holds code from the npm
packages ${BUNDLED.join(', ')}.

${sections.join('\n')}`;
}
