import { Failure, which } from '../shell.mjs';
import { installCargoTool } from './rust.mjs';
import { installSystemPackages } from './system.mjs';

/** Each is found through its variable, or else under one of its names. */
const PROGRAMS = [
  {
    variable: 'CHROMIUM',
    debian: 'chromium',
    names: [
      'chromium',
      'chromium-browser',
      'google-chrome',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ],
  },
  { variable: 'CHROMEDRIVER', debian: 'chromium-driver', names: ['chromedriver'] },
  {
    variable: 'FIREFOX',
    debian: 'firefox-esr',
    names: ['firefox-esr', 'firefox', '/Applications/Firefox.app/Contents/MacOS/firefox'],
  },
  // WebKitGTK has no headless mode, so it runs on a virtual display.
  ...(process.platform === 'linux'
    ? [
        { variable: 'WEBKIT', debian: 'webkit2gtk-driver', names: ['WebKitWebDriver'] },
        { variable: 'XVFB_RUN', debian: 'xvfb', names: ['xvfb-run'] },
        { variable: 'XAUTH', debian: 'xauth', names: ['xauth'] },
      ]
    : []),
  { variable: 'CURL', debian: 'curl', names: ['curl'] },
  { variable: 'OPENSSL', debian: 'openssl', names: ['openssl'] },
];

/** Finds or installs the browsers and the other programs that tests run, and sets their variables. */
export function setUpBrowsers() {
  const find = (/** @type {(typeof PROGRAMS)[number]} */ { variable, names }) => which(process.env[variable], ...names);
  const missing = PROGRAMS.filter((program) => !find(program));
  if (missing.length > 0) {
    const advice = missing.map(({ names, variable }) => `install ${names[0]}, or set ${variable} to its path`);
    installSystemPackages(
      missing.map(({ debian }) => debian),
      `${advice.join('; ')}.`,
    );
  }
  for (const program of PROGRAMS) {
    const path = find(program);
    if (!path) throw new Failure(`${program.names[0]} is missing. Set ${program.variable} to its path.`);
    process.env[program.variable] = path;
  }
}

export function setUpGeckodriver() {
  installCargoTool('geckodriver', '0.37.1', 'geckodriver');
}
