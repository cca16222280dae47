import { start } from 'core:checking';
import type { Engine } from './engine.js';

// A module of its own, which a bundle that only signs leaves out.
export const checking: Engine<ReturnType<typeof start>> = { start };
