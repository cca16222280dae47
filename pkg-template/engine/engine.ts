import { type ErrorCode, PxHmacError } from '../error.js';

/** A module's memory never shrinks, so one that a large argument has swollen is dropped, and a new one started. */
const MOST_MEMORY_TO_KEEP = 8 * 1024 * 1024;

export interface Core {
  memory: { buffer: ArrayBuffer };
}

/** A core that starts on first use. */
export interface Engine<C extends Core> {
  start(): C;
  core?: C | undefined;
}

/** A core returns its refusal, as an Error whose name is the code. This throws it. */
export function run<C extends Core, Result>(engine: Engine<C>, call: (core: C) => Result): Result {
  engine.core ??= engine.start();
  const { core } = engine;
  let result: Result;
  try {
    result = call(core);
  } catch {
    // The core traps only for want of memory, and is in no known state after that.
    engine.core = undefined;
    throw new PxHmacError(
      'invalid_body',
      'The request is too large to hold in memory. Use signRequest or createSigner.',
    );
  }
  if (core.memory.buffer.byteLength > MOST_MEMORY_TO_KEEP) engine.core = undefined;
  if (result instanceof Error) throw new PxHmacError(result.name as ErrorCode, result.message);
  return result;
}
