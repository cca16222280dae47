import { type AuthSettings, settingsOf } from '../script/auth.js';
import type { Behavior, Item, Request } from './types.js';
import { enabled } from './variables.js';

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

export const requestOf = ({ request }: Item): Request => (typeof request === 'object' ? request : { url: request });

/** Postman sends a URL's parts, and ignores its `raw` text unless it has no host and no path. */
export function urlOf(item: Item): string {
  const { url } = requestOf(item);
  if (typeof url === 'string') return url;
  const { raw, host, path, query, variable } = Object(url);
  if (!host && !path) return String(raw ?? '');
  const pathValues = new Map(enabled(variable).map(({ key, value }) => [`:${key}`, value]));
  const segments = [path ?? []].flat().map((segment) => pathValues.get(segment) ?? segment?.value ?? segment);
  const pairs = enabled(query).map(({ key, value }) => `${key}=${value}`);
  return `${[[host ?? []].flat().join('.'), ...segments].join('/')}?${pairs.join('&')}`;
}

export function inheritedAuth({ above }: Place): AuthSettings | undefined {
  return above.map(({ auth }) => settingsOf(auth)).findLast(Boolean);
}

/** A setting such as `followRedirects`, from the nearest level that has it. */
export function behaviorOf({ above, item }: Place, name: keyof Behavior): unknown {
  return [...above, item].map((each) => each.protocolProfileBehavior?.[name]).findLast((value) => value !== undefined);
}

export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

const NAMES_SHOWN = 3;

/** The first few names, and a count if there are more. */
export function named(places: { name: string }[]): string {
  const names = places.slice(0, NAMES_SHOWN).map(({ name }) => name);
  const more = places.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more (${places.length} in all)` : '');
}
