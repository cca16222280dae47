import { type ErrorCode, PxHmacError } from '../error.js';

/** WebAssembly memory never shrinks, so a core whose memory grows past this size is replaced on the next call. */
const MOST_MEMORY_TO_KEEP = 8 * 1024 * 1024;

export interface Core {
  memory: { buffer: ArrayBuffer };
}

/** A core that starts on first use. */
export interface LazyCore<C extends Core> {
  start(): C;
  core?: C | undefined;
}

/** Calls a core, starting it if needed. A core returns errors, named after their code, and this throws them. */
export function run<C extends Core, Result>(lazy: LazyCore<C>, call: (core: C) => Result): Result {
  lazy.core ??= lazy.start();
  const { core } = lazy;
  let result: Result;
  try {
    result = call(core);
  } catch (cause) {
    // An exception leaves the core in an unknown state, so discard it.
    lazy.core = undefined;
    if (cause instanceof PxHmacError) throw cause;
    throw isOversized(core)
      ? new PxHmacError('invalid_body', 'The request is too large to hold in memory. Use signRequest.', { cause })
      : new PxHmacError('engine_failed', "The runtime interrupted the call. See this error's cause.", { cause });
  }
  if (isOversized(core)) lazy.core = undefined;
  if (result instanceof Error) throw new PxHmacError(result.name as ErrorCode, result.message);
  return result;
}

function isOversized(core: Core): boolean {
  return core.memory.buffer.byteLength > MOST_MEMORY_TO_KEEP;
}
