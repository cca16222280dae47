import { start } from 'core:signing';
import type { LazyCore } from './lazy-core.js';

// Not in sign.ts, whose declarations users compile: they have no `core:signing`.
export const signing: LazyCore<ReturnType<typeof start>> = { start };
