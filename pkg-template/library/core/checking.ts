import { start } from 'core:checking';
import type { LazyCore } from './lazy-core.js';

// The core that verifies, explains and diagnoses. It has its own module so that a sign-only bundle can drop it.
export const checking: LazyCore<ReturnType<typeof start>> = { start };
