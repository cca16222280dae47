// On Ctrl+C, a request in flight may be an order whose answer the client must get.

import type { Server, ServerResponse } from 'node:http';
import type { LogReason } from './log.js';

const GRACE_SECONDS = 30;
/** npm passes on a Ctrl+C that the terminal has delivered already, and that is not a second one. */
const ECHO_MS = 200;
const CUT_OFF = {
  code: 'cut_off',
  message: 'It was cut off, since px-hmac was stopped. It may have been carried out.',
};

/** Returns the function to call for each request. */
export function stopGently(server: Server): (response: ServerResponse, logReason: LogReason) => void {
  const inFlight = new Map<ServerResponse, LogReason>();
  let stop: { signal: NodeJS.Signals; at: number } | undefined;

  const endIfIdle = (): void => {
    // Ending by the signal itself tells a shell script to stop too.
    if (stop && inFlight.size === 0) process.removeAllListeners(stop.signal).kill(process.pid, stop.signal);
  };
  const cutOff = (): void => {
    for (const logReason of inFlight.values()) logReason(CUT_OFF);
    server.closeAllConnections();
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    if (stop) {
      if (Date.now() - stop.at > ECHO_MS) cutOff();
      return;
    }
    stop = { signal, at: Date.now() };
    server.close();
    if (inFlight.size > 0)
      console.error(`Waiting ${GRACE_SECONDS} s at most for requests in flight. Ctrl+C stops now.`);
    setTimeout(cutOff, GRACE_SECONDS * 1000);
    endIfIdle();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);

  return (response, logReason) => {
    inFlight.set(response, logReason);
    response.on('close', () => {
      inFlight.delete(response);
      endIfIdle();
    });
  };
}
