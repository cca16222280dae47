import { start } from 'core:checking';
import type { LazyCore } from './lazy-core.js';

// A module of its own, which a bundle that only signs leaves out.
export const checking: LazyCore<ReturnType<typeof start>> = { start };
