// npm run release -- check | pack | publish: the steps of .github/workflows/release.yml. `npm version` runs setVersion.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { replace } from './build/replace.mjs';
import { Failure, main, outputOf, root, run, say } from './shell.mjs';

/** @type {{ name: string, version: string }} */
const { name, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const folder = join(root, 'release');

/** @param {string} variable */
function fromGitHub(variable) {
  const value = process.env[variable];
  if (!value) throw new Failure(`${variable} is not set. GitHub Actions sets it; elsewhere, set it yourself.`);
  return value;
}

/** Copies the version from package.json to the other files that state it, and adds them to npm's commit. */
function setVersion() {
  const crates = ['Cargo.toml', 'Cargo.lock', 'fuzz/Cargo.lock'];
  for (const file of [...crates, 'README.md']) {
    const old = crates.includes(file) ? /(?<=^name = "px-hmac"\r?\nversion = ")[^"]+/m : /(?<=px-hmac-)\S+(?=\.tgz)/g;
    writeFileSync(join(root, file), replace(readFileSync(join(root, file), 'utf8'), old, version));
  }
  run(['git', 'add', 'README.md', ...crates]);
}

/** Fails unless the tag, the npm package and the crate have the same version. */
function check() {
  const tag = fromGitHub('GITHUB_REF_NAME');
  const crateVersion = /^version = "(.+)"$/m.exec(readFileSync(join(root, 'Cargo.toml'), 'utf8'))?.[1];
  if (tag !== `v${version}` || crateVersion !== version) {
    throw new Failure(`the tag is ${tag}, but package.json has version ${version} and Cargo.toml has ${crateVersion}.`);
  }
}

/** Puts the tarball and the page into release/. It packs the last build, which is the one that was tested. */
function pack() {
  // npm checks the provenance against `repository`, and resolves the README's links with it.
  const url = `${fromGitHub('GITHUB_SERVER_URL')}/${fromGitHub('GITHUB_REPOSITORY')}`;
  run(['npm', 'pkg', 'set', 'repository.type=git', `repository.url=git+${url}.git`]);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  cpSync(join(root, 'pkg/px-hmac.html'), join(folder, 'px-hmac.html'));
  run(['npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder]);
}

function publish() {
  // The first version is published by hand, and a failed workflow can be run again.
  if (outputOf(['npm', 'view', `${name}@${version}`, 'version']) === version) {
    return say(`${name} ${version} is already published.`);
  }
  run(['npm', 'publish', join(folder, `${name}-${version}.tgz`)]);
}

await main(() => {
  const step = [setVersion, check, pack, publish].find((each) => each.name === process.argv[2]);
  if (!step) throw new Failure('name a step: check, pack or publish.');
  step();
});
