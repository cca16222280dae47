// WebKitGTK over WebDriver, with the few of Puppeteer's methods that the tests call. Puppeteer cannot drive it.

import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import { WEBKIT_ENV } from './browser-settings.js';
import { listen } from './checker.js';
import { programPath, until } from './installed.js';

export async function launchWebKit(driverPath) {
  const { origin, close: freePort } = await listen(createServer());
  freePort();
  // In a process group of its own, so that the display, the driver and the browser end together.
  const { pid } = spawn(programPath('xvfb_run'), ['--auto-servernum', driverPath, `--port=${new URL(origin).port}`], {
    detached: true,
    stdio: 'ignore',
    env: { ...process.env, ...WEBKIT_ENV },
  });
  const stop = () => process.kill(-pid);

  const command = async (path, parameters, method = 'POST') => {
    const response = await fetch(origin + path, { method, body: JSON.stringify(parameters) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };

  try {
    await until(() => command('/status', undefined, 'GET').catch(() => false));
    const capabilities = { alwaysMatch: { timeouts: { script: 120_000 } } };
    const session = `/session/${(await command('/session', { capabilities })).sessionId}`;
    const page = {
      goto: (url) => command(`${session}/url`, { url }),
      evaluate: (task, ...args) =>
        command(`${session}/execute/sync`, { script: `return (${task})(...arguments)`, args }),
    };
    return { newPage: async () => page, close: () => command(session, undefined, 'DELETE').finally(stop) };
  } catch (error) {
    stop();
    throw error;
  }
}
