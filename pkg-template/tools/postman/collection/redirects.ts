// A signed copy does not follow redirects: the signature would be wrong for the new URL, and could reach another host.

import { checksum } from '../../../shared/checksum.js';
import type { Item } from './types.js';
import { type Place, requestOf, urlOf } from './walk.js';

/**
 * A request that does not follow redirects: checksums of its name and of its URL, since an export has no ids, and
 * whether px-hmac made that setting. The user's own are listed too, so that they are not mistaken for renamed ones of ours.
 */
export type RedirectsOff = [name: number, url: number, isOurs: boolean];

const hasRedirectsOff = ({ item, isRequest }: Place): boolean =>
  isRequest && item.protocolProfileBehavior?.followRedirects === false;

const keyOf = ({ name, item }: Place): [number, number] => [
  checksum(name),
  checksum([requestOf(item).method, urlOf(item)]),
];

/** Returns the list for the undo note. */
export function turnRedirectsOff(places: (Place & { stopsRedirects: boolean })[]): RedirectsOff[] {
  for (const { item, stopsRedirects } of places)
    if (stopsRedirects) item.protocolProfileBehavior = { ...item.protocolProfileBehavior, followRedirects: false };
  return places.filter(hasRedirectsOff).map((place) => [...keyOf(place), place.stopsRedirects]);
}

/** The requests that still have px-hmac's setting. Each may have been renamed or moved, or have a new URL. */
export function findOurs(list: RedirectsOff[], places: Place[]): Place[] {
  const requests = new Map(places.filter(hasRedirectsOff).map((place) => [place, keyOf(place)]));
  const take = (fits: (name: number, url: number) => boolean): Place | undefined => {
    for (const [place, key] of requests) if (fits(...key) && requests.delete(place)) return place;
    return undefined;
  };
  const unchanged = list.map((entry) => take((name, url) => name === entry[0] && url === entry[1]));
  return list.flatMap((entry, at) => {
    const place = unchanged[at] ?? take((name, url) => name === entry[0] || url === entry[1]);
    return place && entry[2] ? place : [];
  });
}

export function turnRedirectsBackOn(item: Item): void {
  delete item.protocolProfileBehavior?.followRedirects;
  if (Object.keys(item.protocolProfileBehavior ?? {}).length === 0) item.protocolProfileBehavior = undefined;
}
