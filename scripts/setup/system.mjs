import { Failure, run, succeeds, which } from '../shell.mjs';

let mayRunApt = process.getuid?.() === 0;

export function forbidApt() {
  mayRunApt = false;
}

/**
 * Installs Debian packages as root, and never removes a conflicting one. If it may not run apt, it says what to run.
 * @param {string[]} packages
 * @param {string} otherwise The advice to give if apt cannot install the packages.
 */
export function installSystemPackages(packages, otherwise) {
  if (!which('apt-get')) throw new Failure(otherwise);
  const install = ['apt-get', 'install', '--yes', '--no-remove', '--no-install-recommends', ...packages];
  if (!mayRunApt) {
    throw new Failure(
      `system packages are missing. On Debian, run this and try again:\n\n  sudo ${install.join(' ')}\n\nOr ${otherwise}`,
    );
  }
  run(['apt-get', 'update', '-qq']);
  if (!succeeds([...install, '-qq'], { env: { DEBIAN_FRONTEND: 'noninteractive' } })) {
    throw new Failure(`apt could not install ${packages.join(', ')}, and has removed nothing. Instead, ${otherwise}`);
  }
}
