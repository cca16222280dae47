// One line for each request, with no secret, query value or body in it.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { masked } from '../../check/url.js';

/** Says why a request failed. The first call counts, since later failures follow from it. */
export type LogReason = (...causes: { code: string; message: string }[]) => void;

export function logWhenClosed({ method, url = '' }: IncomingMessage, response: ServerResponse): LogReason {
  let reason: string | undefined;
  response.on('close', () => {
    const outcome = response.writableFinished
      ? [response.statusCode, reason]
      : ['aborted', reason ?? 'client_left: The client hung up.'];
    console.error([method, masked(url), ...outcome].filter(Boolean).join(' '));
  });
  return (...causes) => {
    reason ??= causes.map(({ code, message }) => `${code}: ${message}`).join(' ');
  };
}
