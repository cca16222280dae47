import type { OpenSigner } from 'core:signing';
import { decoder } from 'core:utf8';
import { toBody, toMillis, toSecret, toUrl } from './arguments.js';
import { run } from './core/lazy-core.js';
import { signing } from './core/signing.js';
import type { Source } from './core/source.js';
import { PxHmacError } from './error.js';
import type { Body, Secret, Signer, Timestamp } from './types.js';

/**
 * Signs a body that comes in pieces. A signer that is dropped unfinished needs no clean-up.
 *
 * @example
 * const header = createSigner('made-up-secret', '/api/v1/orders').update('{"id"').update(':7}').finish();
 */
export function createSigner(secret: Secret, url: string | URL, ts?: Timestamp): Signer {
  const request = [toSecret(secret), toUrl(url), toMillis(ts)] as const;
  // The signer references its own core instance, so it keeps working after `run` replaces that core.
  let open: OpenSigner | undefined = run(signing, (core) => core.startSigner(...request));
  // The first half of a surrogate pair, which waits for its second half in the next piece.
  let heldBack = '';

  const take = (): OpenSigner => {
    const taken = open;
    open = undefined;
    if (taken) return taken;
    throw new PxHmacError('invalid_body', 'This signer has finished or failed. Call createSigner for each request.');
  };
  // If the update fails, the signer stays closed, since part of the piece may already have been hashed.
  const add = (piece: Source): void => {
    const taken = take();
    run(signing, () => taken.update(piece));
    open = taken;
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
      const taken = take();
      const header = run(signing, () => taken.finish(decoder));
      taken.free();
      return header;
    },
  };
}
