// The variables that the collection file itself defines.

import type { Param } from '../script/sandbox.js';
import type { Item } from './types.js';

const VARIABLE = /\{\{([^{}]*)\}\}/g;
/** Postman gives up after this many rounds too. */
const MAX_ROUNDS = 19;
/** Variables that repeat each other could otherwise fill the memory. */
const MAX_LENGTH = 100_000;

export const enabled = (list: unknown): Param[] =>
  Array.isArray(list) ? list.map(Object).filter((each) => !each.disabled) : [];

/** Undefined for an empty variable too, which is usually left for an environment to set. */
export function collectionVariable(collection: Item | undefined, name: string): string | undefined {
  return String(enabled(collection?.variable).findLast(({ key }) => key === name)?.value ?? '') || undefined;
}

/** Fills in the collection's variables, and leaves the other variables as they are. */
export function filledIn(collection: Item | undefined, text: string): string {
  let filled = text;
  for (let round = 0; round < MAX_ROUNDS && filled.length < MAX_LENGTH; round++) {
    const next = filled.replace(VARIABLE, (variable, name) => collectionVariable(collection, name) ?? variable);
    if (next === filled) break;
    filled = next;
  }
  return filled;
}

/** Whether `text` uses a vault secret, directly or through the collection's variables. */
export function usesVault(collection: Item | undefined, text: string): boolean {
  return [...new Set(text.match(VARIABLE))].some((variable) => filledIn(collection, variable).includes('{{vault:'));
}
