// The browsers and the other programs that tests run.

import { Failure, which } from '../shell.mjs';
import { installSystemPackages } from './system.mjs';

/**
 * Each program is found through an environment variable (its name in upper case), or else on PATH.
 * @type {Record<string, { debian: string, commands: string[] }>}
 */
const PROGRAMS = {
  chromium: {
    debian: 'chromium',
    commands: [
      'chromium',
      'chromium-browser',
      'google-chrome',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ],
  },
  chromedriver: { debian: 'chromium-driver', commands: ['chromedriver'] },
  firefox: {
    debian: 'firefox-esr',
    commands: ['firefox-esr', 'firefox', '/Applications/Firefox.app/Contents/MacOS/firefox'],
  },
  webkit: { debian: 'webkit2gtk-driver', commands: ['WebKitWebDriver'] },
  xvfb_run: { debian: 'xvfb', commands: ['xvfb-run'] },
  xauth: { debian: 'xauth', commands: ['xauth'] },
  curl: { debian: 'curl', commands: ['curl'] },
  openssl: { debian: 'openssl', commands: ['openssl'] },
  python: { debian: 'python3', commands: ['python3'] },
};

export const PROGRAM_NAMES = Object.keys(PROGRAMS);

/** WebKitGTK runs only on Linux. It has no headless mode, so it needs a virtual display. */
const FOR_WEBKIT = process.platform === 'linux' ? ['webkit', 'xvfb_run', 'xauth'] : [];

/** @param {string} name */
function find(name) {
  return which(process.env[name.toUpperCase()], ...(PROGRAMS[name]?.commands ?? []));
}

/** @param {string} name */
function advice(name) {
  return `install ${PROGRAMS[name]?.commands[0]}, or set ${name.toUpperCase()} to its path`;
}

/** @param {string} name */
export function programPath(name) {
  const path = find(name);
  if (!path) throw new Failure(`a program is missing: ${advice(name)}.`);
  return path;
}

/**
 * Installs any of these programs that cannot be found.
 * @param {string[]} names
 * @returns {import('./needs.mjs').Need}
 */
export function programs(names) {
  const needed = new Set(names.flatMap((name) => (name === 'webkit' ? FOR_WEBKIT : name)));
  const missing = [...needed].filter((name) => !find(name));
  const packages = missing.flatMap((name) => PROGRAMS[name]?.debian ?? []);
  return {
    lack: () => missing.length > 0 && `the system packages ${packages.join(', ')}, up to 900 MB, by apt`,
    install: () => installSystemPackages(packages, `${missing.map(advice).join('; ')}.`),
  };
}
