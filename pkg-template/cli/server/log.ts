// One line for each request, with no secret, query value or body in it.

import type { ServerResponse } from 'node:http';
import { masked } from '../../checker/index.js';

/** Records why a request failed, or was not signed. Only the first call is kept, since later failures follow from the first. */
export type LogReason = (...causes: { code: string; message: string }[]) => void;

export function logWhenOver(response: ServerResponse, over: AbortSignal): LogReason {
  const { method, url = '' } = response.req;
  let reason: string | undefined;
  let isDelivered = false;
  response.on('finish', () => {
    const { destroyed, readableEnded } = response.req.socket;
    isDelivered = !destroyed;
    if (isDelivered && readableEnded)
      reason ??= 'client_left: The client had stopped sending, and may not have read the response.';
  });
  over.addEventListener('abort', () => {
    const outcome = isDelivered
      ? [response.statusCode, reason]
      : ['aborted', reason ?? 'client_left: The client hung up. The request may have been carried out.'];
    console.error([method, masked(url), ...outcome].filter(Boolean).join(' '));
  });
  return (...causes) => {
    reason ??= causes.map(({ code, message }) => `${code}: ${message}`).join(' ');
  };
}
