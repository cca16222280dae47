import { start } from 'core:signing';
import type { LazyCore } from './lazy-core.js';

// Kept out of sign.ts: users compile that file's declarations, and cannot resolve `core:signing`.
export const signing: LazyCore<ReturnType<typeof start>> = { start };
