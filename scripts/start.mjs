// npm start: builds, and then runs `px-hmac page`.

import './build.mjs';

// The server runs in this process, so that stopping this process stops the server too.
process.argv.splice(2, 0, 'page', ...(process.env.PORT ? ['--port', process.env.PORT] : []));
await import(new URL('../pkg/cli.js', import.meta.url).href);
