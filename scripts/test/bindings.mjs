// Runs the wasm-bindgen tests, tests/bindings, in one runtime.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHROMIUM_FLAGS, WEBKIT_ENV } from '../../tests/support/browser-settings.js';
import { programPath } from '../setup/programs.mjs';
import { root, run, say, which } from '../shell.mjs';

const WASM_PACK_TEST = ['wasm-pack', '--log-level=error', 'test', '--mode=no-install'];
const HEADLESS = [...WASM_PACK_TEST, '--headless'];

/** @type {Record<string, () => { command: string[], capabilities?: object }>} */
const RUNTIMES = {
  node: () => ({ command: [...WASM_PACK_TEST, '--node'] }),
  chromium: () => ({
    command: [...HEADLESS, '--chrome', '--chromedriver', programPath('chromedriver')],
    capabilities: { 'goog:chromeOptions': { binary: programPath('chromium'), args: CHROMIUM_FLAGS } },
  }),
  firefox: () => ({
    command: [...HEADLESS, '--firefox', `--geckodriver=${which('geckodriver')}`],
    capabilities: { 'moz:firefoxOptions': { binary: programPath('firefox') } },
  }),
  // WebKitGTK's driver takes the same arguments as Safari's.
  webkit: () => ({
    command: [
      programPath('xvfb_run'),
      '--auto-servernum',
      ...HEADLESS,
      '--safari',
      '--safaridriver',
      programPath('webkit'),
    ],
  }),
};

/** @param {string[]} runtimes */
export function testBindingsIn(runtimes) {
  const settings = join(root, 'target/webdriver.json');
  const env = { ...WEBKIT_ENV, WASM_BINDGEN_TEST_WEBDRIVER_JSON: settings, WASM_BINDGEN_TEST_TIMEOUT: '120' };
  mkdirSync(join(root, 'target'), { recursive: true });
  for (const [name, describe] of Object.entries(RUNTIMES)) {
    if (!runtimes.includes(name)) continue;
    say(`runtime: ${name}`);
    const { command, capabilities = {} } = describe();
    writeFileSync(settings, JSON.stringify(capabilities));
    run([...command, '--', '--locked', `--test=${name === 'node' ? 'node' : 'browser'}`], { env, shows: true });
  }
}
