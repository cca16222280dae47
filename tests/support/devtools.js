// What Chromium's own Network panel saves and copies.

import { until } from './installed.js';

/** Opens `url`, and runs `act` on that page while the panel records. */
export async function record(browser, url, act) {
  const page = await browser.newPage();
  const tools = await page.openDevTools();
  const seen = () =>
    tools.evaluate(async () => {
      const { NetworkLog } = await import('./models/logs/logs.js');
      window.recorded = NetworkLog.NetworkLog.instance().requests();
      return window.recorded.length > 0 && window.recorded.every((request) => request.finished);
    });
  // The panel starts to listen some time after it has opened.
  await until(async () => (await page.goto(url)) && seen().catch(() => false));
  await act(page);
  await page.evaluate(() => fetch('/the-last').then((response) => response.text()));
  await until(async () => (await seen()) && tools.evaluate(() => window.recorded.at(-1).url().endsWith('/the-last')));

  const saved = await tools.evaluate(async () => {
    const { Writer } = await import('./models/har/har.js');
    const { NetworkLogView } = await import('./panels/network/network.js');
    let har = '';
    const file = { write: async (text) => (har += text), close: async () => {} };
    await Writer.Writer.write(
      file,
      window.recorded,
      { sanitize: true },
      new (await import('./core/common/common.js')).Progress.Progress(),
    );
    const calls = window.recorded.filter(
      (request) => request.url().includes('/api/v1') && request.requestMethod !== 'OPTIONS',
    );
    const copy = (platform) =>
      Promise.all(calls.map((call) => NetworkLogView.NetworkLogView.generateCurlCommand(call, platform)));
    return { har, bash: await copy('unix'), cmd: await copy('win') };
  });
  await page.close();
  return saved;
}
