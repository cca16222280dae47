// The browsers and the other programs that tests run.

import { Failure, which } from '../shell.mjs';
import { installSystemPackages } from './system.mjs';

/** Each is found through its variable, or else under one of its names. */
const PROGRAMS = {
  CHROMIUM: {
    debian: 'chromium',
    names: [
      'chromium',
      'chromium-browser',
      'google-chrome',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ],
  },
  CHROMEDRIVER: { debian: 'chromium-driver', names: ['chromedriver'] },
  FIREFOX: {
    debian: 'firefox-esr',
    names: ['firefox-esr', 'firefox', '/Applications/Firefox.app/Contents/MacOS/firefox'],
  },
  WEBKIT: { debian: 'webkit2gtk-driver', names: ['WebKitWebDriver'] },
  XVFB_RUN: { debian: 'xvfb', names: ['xvfb-run'] },
  XAUTH: { debian: 'xauth', names: ['xauth'] },
  CURL: { debian: 'curl', names: ['curl'] },
  OPENSSL: { debian: 'openssl', names: ['openssl'] },
};

/** @typedef {keyof typeof PROGRAMS} Variable */

/** @type {Variable[]} WebKitGTK has no headless mode, so it runs on a virtual display. */
const FOR_WEBKIT = process.platform === 'linux' ? ['WEBKIT', 'XVFB_RUN', 'XAUTH'] : [];
/** @type {Variable[]} */
export const BROWSER_PROGRAMS = ['CHROMIUM', 'FIREFOX', ...FOR_WEBKIT];

/**
 * Finds or installs these, and sets their variables.
 * @param {Variable[]} variables
 * @returns {import('./needs.mjs').Need}
 */
export function programs(variables) {
  const find = (/** @type {Variable} */ variable) => which(process.env[variable], ...PROGRAMS[variable].names);
  const advice = (/** @type {Variable} */ variable) =>
    `install ${PROGRAMS[variable].names[0]}, or set ${variable} to its path`;
  const missing = [...new Set(variables)].filter((variable) => !find(variable));
  const packages = missing.map((variable) => PROGRAMS[variable].debian);
  return {
    lack: () => missing.length > 0 && `the system packages ${packages.join(', ')}, up to 900 MB, by apt`,
    install: () => installSystemPackages(packages, `${missing.map(advice).join('; ')}.`),
    use() {
      for (const variable of variables) {
        const path = find(variable);
        if (!path) throw new Failure(`a program is missing: ${advice(variable)}.`);
        process.env[variable] = path;
      }
    },
  };
}
