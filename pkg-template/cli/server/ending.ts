// Detects the end of a response, and aborts an incomplete response.

import type { ServerResponse } from 'node:http';

/** Aborts when the response is complete or its connection has closed. */
export function whenOver(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  const { socket } = response.req;
  const end = (): void => {
    socket.off('close', end);
    // With no reason, this would build an exception and its stack trace for every request.
    controller.abort('over');
  };
  response.on('close', end);
  // A pipelined response that is still waiting for its turn gets no event of its own.
  socket.setMaxListeners(0).on('close', end);
  return controller.signal;
}

/** Ends a response so that the client can tell that it is incomplete. */
export function breakOff(response: ServerResponse): void {
  // Without Content-Length or chunks, a normal close would look like a complete response, so reset the connection.
  const endsByClosing = response.headersSent && !response.chunkedEncoding && !response.hasHeader('content-length');
  if (endsByClosing && response.socket?.destroyed === false) response.socket.resetAndDestroy();
  response.destroy();
}
