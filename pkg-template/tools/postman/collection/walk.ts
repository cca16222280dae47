import type { Auth, Behavior, Item } from './types.js';

export interface Place {
  item: Item;
  /** The collection and the folders around it, outermost first. */
  above: Item[];
  /** How messages refer to the item. */
  name: string;
  isRequest: boolean;
}

/** The collection, and each of its folders and requests. */
export function placesIn(item: Item, above: Item[] = []): Place[] {
  if (!item.item && !item.request) return [];
  const path = [...above, item].slice(1).map(({ name }) => name ?? '');
  const name = above.length > 0 ? JSON.stringify(path.join(' / ')) : 'the collection';
  const inside = item.item?.flatMap((child) => placesIn(child, [...above, item])) ?? [];
  return [{ item, above, name, isRequest: !item.item }, ...inside];
}

export function inheritedAuth({ above }: Place): Auth | undefined {
  return above.map(({ auth }) => auth ?? undefined).findLast((auth) => auth?.type && auth.type !== 'inherit');
}

export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

/** A reason to warn the user about a place. `text` completes a sentence that starts with the place's name. */
export interface Warning {
  text: string;
  line?: number;
}

const NAMES_SHOWN = 3;

/** The first few names, and a count if there are more. */
export function named(places: { name: string }[]): string {
  const names = places.slice(0, NAMES_SHOWN).map(({ name }) => name);
  const more = places.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more (${places.length} in all)` : '');
}

/** A setting such as `followRedirects`, from the nearest level that has it. */
export function behaviorOf({ above, item }: Place, name: keyof Behavior): unknown {
  return [...above, item].map((each) => each.protocolProfileBehavior?.[name]).findLast((value) => value !== undefined);
}
