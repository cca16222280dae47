import { start } from 'core:signing';
import { toBody, toMillis, toSecret, toUrl } from './arguments.js';
import { type Engine, run } from './engine/engine.js';
import type { Source } from './engine/source.js';
import { PxHmacError } from './error.js';
import type { Body, Explanation, Secret, Signer, Timestamp } from './types.js';

/** The name of the HTTP header that carries the signature. */
export const HEADER_NAME = 'X-PX-Request-ID';

const signing: Engine<ReturnType<typeof start>> = { start };

/**
 * The value of `X-PX-Request-ID` for one request, exactly as the vendor's script makes it.
 * Nothing is encoded or normalised, so pass the URL and the body as they are sent.
 *
 * @param url Any text with `/api/v1` in it. What follows that is signed.
 * @param ts Default: now.
 * @throws {PxHmacError} `invalid_secret`, `invalid_url`, `invalid_body` or `invalid_timestamp`
 */
export function signRequest(secret: Secret, url: string | URL, body?: Body, ts?: Timestamp): string {
  const request = [toSecret(secret), toUrl(url), toBody(body), toMillis(ts)] as const;
  return run(signing, (core) => core.signRequest(...request));
}

/** Signs as {@link signRequest} does, and returns each stage. */
export function explainRequest(secret: Secret, url: string | URL, body?: Body, ts?: Timestamp): Explanation {
  const request = [toSecret(secret), toUrl(url), toBody(body), toMillis(ts)] as const;
  const [partialUrl, message, mac, envelope, header] = run(signing, (core) => core.explainRequest(...request));
  // Adding 0 turns -0, which is signed as 0, into 0.
  return { timestamp: request[3] + 0, partialUrl, message, mac, envelope, header };
}

/** Whether a URL has the `/api/v1` that signing needs. */
export function isApiCall(url: string): boolean {
  try {
    return Boolean(explainRequest('', url));
  } catch {
    return false;
  }
}

/** Signs a body that comes in pieces. A signer that is dropped unfinished needs no clean-up. */
export function createSigner(secret: Secret, url: string | URL, ts?: Timestamp): Signer {
  const request = [toSecret(secret), toUrl(url), toMillis(ts)] as const;
  let state: Uint8Array | undefined = run(signing, (core) => core.startSigner(...request));
  // The first half of a surrogate pair, which waits for its second half in the next piece.
  let heldBack = '';

  const unfinished = (): Uint8Array => {
    if (state) return state;
    throw new PxHmacError('invalid_body', 'This signer has finished. Call createSigner again for each request.');
  };
  const add = (piece: Source): void => {
    const current = unfinished();
    run(signing, (core) => core.updateSigner(current, piece));
  };
  const addHeldBack = (): void => {
    if (heldBack) add(toBody(heldBack));
    heldBack = '';
  };

  return {
    update(chunk: Body): Signer {
      if (typeof chunk === 'string') {
        const text = heldBack + chunk;
        const end = text.length - Number(/[\ud800-\udbff]/.test(text.slice(-1)));
        add(toBody(text.slice(0, end)));
        heldBack = text.slice(end);
      } else {
        const piece = toBody(chunk);
        if (piece.maxBytes > 0) addHeldBack();
        add(piece);
      }
      return this;
    },
    finish(): string {
      addHeldBack();
      const last = unfinished();
      const header = run(signing, (core) => core.finishSigner(last));
      last.fill(0);
      state = undefined;
      return header;
    },
  };
}
