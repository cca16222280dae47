// Graceful shutdown. A request in flight may be an order, so its client must get the response.

import type { Server, ServerResponse } from 'node:http';
import { breakOff } from './ending.js';
import type { LogReason } from './log.js';
import { Refusal } from './reply.js';

/** npm forwards a Ctrl+C that the terminal has already delivered, so a repeat within this time is ignored. */
const DUPLICATE_SIGNAL_MS = 200;
const CUT_OFF = {
  code: 'cut_off',
  message: 'px-hmac was stopped before the response arrived. The request may have been carried out.',
};

/** Counts a request as in flight, or throws if the server is stopping. */
type Track = (response: ServerResponse, over: AbortSignal, logReason: LogReason) => void;

/** On the first signal the server finishes the requests in flight and takes no more. On the second it stops at once. */
export function stopGently(server: Server): Track {
  const inFlight = new Map<ServerResponse, LogReason>();
  let stop: { signal: NodeJS.Signals; at: number } | undefined;

  const endIfIdle = (): void => {
    // Re-raise the signal, so that a calling shell script stops too.
    if (stop && inFlight.size === 0) process.removeAllListeners(stop.signal).kill(process.pid, stop.signal);
  };
  const beginToStop = (): void => {
    server.close();
    // Pipelined requests share a connection, which must stay open for the last of them.
    const lastOfEach = new Map(Array.from(inFlight.keys(), (response) => [response.req.socket, response]));
    for (const response of lastOfEach.values()) response.shouldKeepAlive = false;
    if (inFlight.size > 0) console.error('Waiting for the requests in flight. Press Ctrl+C again to stop now.');
    endIfIdle();
  };
  const stopNow = (): void => {
    for (const [response, logReason] of inFlight) {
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
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);

  return (response, over, logReason) => {
    inFlight.set(response, logReason);
    over.addEventListener('abort', () => {
      inFlight.delete(response);
      endIfIdle();
    });
    if (!stop) return;
    response.shouldKeepAlive = false;
    throw new Refusal(503, 'stopping', 'px-hmac is stopping, so this request was not handled.');
  };
}
