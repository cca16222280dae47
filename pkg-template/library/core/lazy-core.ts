import { type ErrorCode, PxHmacError } from '../error.js';

/** A module's memory never shrinks, so one that a large argument has swollen is dropped, and a new one started. */
const MOST_MEMORY_TO_KEEP = 8 * 1024 * 1024;

export interface Core {
  memory: { buffer: ArrayBuffer };
}

/** A core that starts on first use. */
export interface LazyCore<C extends Core> {
  start(): C;
  core?: C | undefined;
}

/** A core returns its refusal, as an Error whose name is the code. This throws it. */
export function run<C extends Core, Result>(lazy: LazyCore<C>, call: (core: C) => Result): Result {
  lazy.core ??= lazy.start();
  const { core } = lazy;
  let result: Result;
  try {
    result = call(core);
  } catch (cause) {
    // The core is in no known state after this.
    lazy.core = undefined;
    if (cause instanceof PxHmacError) throw cause;
    throw isSwollen(core)
      ? new PxHmacError('invalid_body', 'The request is too large to hold in memory. Use signRequest.', { cause })
      : new PxHmacError('engine_failed', "The host stopped the signing code: see this error's cause.", { cause });
  }
  if (isSwollen(core)) lazy.core = undefined;
  if (result instanceof Error) throw new PxHmacError(result.name as ErrorCode, result.message);
  return result;
}

function isSwollen(core: Core): boolean {
  return core.memory.buffer.byteLength > MOST_MEMORY_TO_KEEP;
}
