import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../shell.mjs';
import { compiledCrates } from './crates.mjs';

/** The licence of each crate that is compiled in, from the crate's own files. */
export function thirdPartyNotices() {
  const sections = compiledCrates().map(({ name, version, license, folder }) => {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copyright)/i.test(file));
    // Where MIT is one choice among others, it is the one taken.
    const mit = license.includes(' AND ') ? [] : files.filter((file) => /mit/i.test(file));
    const texts = (mit.length > 0 ? mit : files).map((file) => readFileSync(join(folder, file), 'utf8').trim());
    if (texts.length === 0) {
      if (!license.includes('Apache-2.0')) throw new Failure(`the crate ${name} has no licence file to pass on.`);
      texts.push('Used under Apache-2.0, whose text is in LICENSE-APACHE.');
    }
    return `## ${name} ${version} (${license})\n\n\`\`\`text\n${texts.join('\n\n')}\n\`\`\`\n`;
  });
  return `# Third-party notices

px-hmac's compiled cores hold code from the crates below, and from Rust's standard library, which is copyright The Rust
Project Contributors and is used under Apache-2.0 (see LICENSE-APACHE).

${sections.join('\n')}`;
}
