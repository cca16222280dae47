import { start } from 'core:signing';
import type { Engine } from './engine.js';

// Not in sign.ts, whose declarations users compile: they have no `core:signing`.
export const signing: Engine<ReturnType<typeof start>> = { start };
