import type { Auth, Item } from './types.js';

export interface Place {
  item: Item;
  /** The collection and the folders around it, outermost first. */
  above: Item[];
  /** For a message. */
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

/** The first few. */
export function named(places: Place[]): string {
  const names = places.slice(0, 5).map(({ name }) => name);
  return names.join(', ') + (places.length > names.length ? ` and ${places.length - names.length} more` : '');
}
