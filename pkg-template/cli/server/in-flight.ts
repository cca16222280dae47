// The requests that have no complete response yet. Each may be an order, so its client must learn the outcome.

import type { ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { LogReason } from './log.js';

export interface InFlight {
  response: ServerResponse;
  /** Aborts when the response is complete or the client has gone. */
  over: AbortSignal;
  logReason: LogReason;
}

export const inFlight = new Set<InFlight>();

export function trackUntilOver(request: InFlight): void {
  inFlight.add(request);
  request.over.addEventListener('abort', () => inFlight.delete(request));
}

/** There are several if the client pipelines its requests. */
export function inFlightOn(socket: Duplex): InFlight[] {
  return [...inFlight].filter(({ response }) => response.req.socket === socket);
}
