// Graceful shutdown. A request in flight may be an order, so its client must get the response.

import type { Server } from 'node:http';
import { breakOff } from './ending.js';
import { type InFlight, inFlight } from './in-flight.js';
import { Refusal } from './reply.js';

/** npm forwards a Ctrl+C that the terminal has already delivered, so a repeat within this time is ignored. */
const DUPLICATE_SIGNAL_MS = 200;
const CUT_OFF = {
  code: 'cut_off',
  message: 'px-hmac was stopped before the response arrived. The request may have been carried out.',
};

/**
 * On the first signal the server finishes the requests in flight and takes no more. On the second it stops at once.
 * Call the returned function for each new request. It throws if the server is stopping.
 */
export function stopGently(server: Server): (request: InFlight) => void {
  let stop: { signal: NodeJS.Signals; at: number } | undefined;

  const endIfIdle = (): void => {
    if (!stop || inFlight.size > 0) return;
    const { signal } = stop;
    process.removeAllListeners(signal);
    // Wait until the log is written. Then re-raise the signal, so that a calling shell script stops too.
    process.stderr.write('', () => process.kill(process.pid, signal));
  };
  const beginToStop = (): void => {
    server.close();
    // Pipelined requests share a connection, which must stay open for the last of them.
    const lastOfEach = new Map(Array.from(inFlight, ({ response }) => [response.req.socket, response]));
    for (const response of lastOfEach.values()) response.shouldKeepAlive = false;
    if (inFlight.size > 0) console.error('Waiting for the requests in flight. Press Ctrl+C again to stop now.');
    endIfIdle();
  };
  const stopNow = (): void => {
    for (const { response, logReason } of inFlight) {
      logReason(CUT_OFF);
      breakOff(response);
    }
    server.closeAllConnections();
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    if (!stop) {
      stop = { signal, at: Date.now() };
      beginToStop();
    } else if (Date.now() - stop.at > DUPLICATE_SIGNAL_MS) stopNow();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal).on('SIGHUP', onSignal);

  return ({ response, over }) => {
    over.addEventListener('abort', endIfIdle);
    if (!stop) return;
    response.shouldKeepAlive = false;
    throw new Refusal(503, 'stopping', 'px-hmac is stopping, so this request was not handled.');
  };
}
