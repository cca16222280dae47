import { Failure, run, say, which } from '../shell.mjs';

/**
 * Installs Debian packages as root. Anyone else is told what to run.
 * @param {string[]} packages
 * @param {string} elsewhere What to do on a system without apt.
 */
export function installSystemPackages(packages, elsewhere) {
  if (!which('apt-get')) throw new Failure(elsewhere);
  const install = ['apt-get', 'install', '--yes', '--no-install-recommends', ...packages];
  if (process.getuid?.() !== 0) {
    throw new Failure(
      `system packages are missing. On Debian, run this and try again:\n\n  sudo ${install.join(' ')}\n\nElsewhere: ${elsewhere}`,
    );
  }
  say(`installing ${packages.join(', ')}`);
  run(['apt-get', 'update', '-qq']);
  run([...install, '-qq'], { env: { DEBIAN_FRONTEND: 'noninteractive' } });
}
