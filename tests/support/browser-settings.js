// How browsers are started, here and by wasm-pack.

/** The browsers besides Chromium, for the slow tests. WebKitGTK runs only on Linux. */
export const OTHER_BROWSERS = ['firefox', ...(process.platform === 'linux' ? ['webkit'] : [])];

/** A name for the loopback address that browsers do not count as secure. */
export const INSECURE_HOST = 'insecure.test';

export const CHROMIUM_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-proxy-server',
  `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost`,
  // Chromium does not start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** No display hardware is needed, and no proxy stands before loopback. */
export const WEBKIT_ENV = {
  WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  NO_AT_BRIDGE: '1',
  GIO_USE_PROXY_RESOLVER: 'dummy',
};
