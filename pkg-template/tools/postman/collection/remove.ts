// Removes everything that any release of px-hmac has put into a collection.

import { hasCommentedOut, hasScriptTurnedOff, uncommented } from './commented-out.js';
import { eventsOf, isBlank, setSource, sourceOf } from './events.js';
import { NOTE_PREFIX, type Note } from './note.js';
import { isFormat1, restoreRequest, type Unsure, withPaytronixScriptAsComments } from './old-formats.js';
import { callsPxHmac, withoutOwnCode } from './own-code.js';
import { findOurs, turnRedirectsBackOn } from './redirects.js';
import { parseScript, type Script } from './syntax.js';
import type { Item, Report } from './types.js';
import { counted, named, type Place, placesIn } from './walk.js';

/** What was removed from the collection, a folder or a request. */
export interface Removal extends Place {
  /** The undo note of each script that had px-hmac code. It is empty for a script that had no note. */
  notes: Note[];
  followsRedirectsAgain: boolean;
  unsure: Unsure[];
}

/** Changes the collection in place. Paytronix's script stays commented out. */
export function removeSigner(collection: Item): Removal[] {
  const wasFormat1 = isFormat1(collection);
  const places = placesIn(collection).map((place) => ({ ...place, notes: removeOwnCode(place.item) }));
  const redirectsOff = places.flatMap(({ notes }) => notes).flatMap((note) => note.redirectsOff ?? []);
  const listed = new Set(findOurs(redirectsOff, places));
  const unsureByName = new Map(places.flatMap(({ notes }) => notes).flatMap(({ unsureOf = [] }) => unsureOf));

  return places.map((place) => {
    const { item } = place;
    const note: Note = Object.assign({ unsure: unsureByName.get(place.name) }, ...place.notes);
    const followsRedirectsAgain =
      listed.has(place) || Boolean(note.redirects && item.protocolProfileBehavior?.followRedirects === false);
    if (followsRedirectsAgain) turnRedirectsBackOn(item);
    return { ...place, followsRedirectsAgain, unsure: place.isRequest ? restoreRequest(place, note, wasFormat1) : [] };
  });
}

function removeOwnCode(item: Item): Note[] {
  const notes: Note[] = [];
  const kept = eventsOf(item).filter((event) => {
    if (event.listen !== 'prerequest' && event.listen !== 'test') return true;
    const { rest, note } = withoutOwnCode(sourceOf(event));
    if (rest === sourceOf(event)) return true;
    notes.push(note ?? {});
    setSource(event, withPaytronixScriptAsComments(rest, note ?? {}));
    return !isBlank(event) || (note !== undefined && !note.made);
  });
  if (kept.length === eventsOf(item).length) return notes;
  // Unlike `delete`, this keeps the field's place for when the copy is signed again.
  item.event = kept.length > 0 ? kept : undefined;
  return notes;
}

/** Also turns Paytronix's script back on. */
export function removeAndRestore(collection: Item): Report {
  const removals = removeSigner(collection);
  const hadPaytronixScript = removals.filter(hasScriptTurnedOff);
  for (const event of hadPaytronixScript.flatMap(({ item }) => eventsOf(item))) {
    const restored = hasCommentedOut(sourceOf(event)) && uncommented(sourceOf(event));
    if (restored) setSource(event, restored);
  }
  const stillOff = removals.filter(hasScriptTurnedOff);
  const restored = hadPaytronixScript.filter((place) => !stillOff.includes(place));

  const scripts = removals.flatMap(({ notes }) => notes).length;
  const redirects = removals.filter(({ followsRedirectsAgain }) => followsRedirectsAgain);
  return {
    counts: [],
    wasSigned: scripts > 0,
    changes: [
      scripts > 0
        ? `The px-hmac code is removed from ${counted(scripts, 'script')}.`
        : 'The collection has no px-hmac code.',
      ...ifAny(redirects, () => `Redirects are followed again in ${counted(redirects.length, 'request')}.`),
      ...ifAny(restored, (names) => `Paytronix's script is put back in ${names}.`),
    ],
    warnings: [
      ...ifAny(
        stillOff,
        (names) =>
          `Paytronix's script stays commented out in ${names}, because that script would not compile with it. Fix the syntax error, or rename the variable that both declare, and remove px-hmac again.`,
      ),
      ...warnOfWhatStays(removals),
    ],
  };
}

function ifAny(places: Place[], sentence: (names: string) => string): string[] {
  return places.length > 0 ? [sentence(named(places))] : [];
}

function warnOfWhatStays(removals: Removal[]): string[] {
  const unsureOf = (what: Unsure): Removal[] => removals.filter(({ unsure }) => unsure.includes(what));
  const withScript = (test: (script: Script) => boolean): Removal[] =>
    removals.filter(({ item }) =>
      eventsOf(item)
        .flatMap((event) => parseScript(sourceOf(event)) ?? [])
        .some(test),
    );
  return [
    ...ifAny(
      unsureOf('redirects'),
      (names) =>
        `Following redirects stays off in ${names}. An earlier px-hmac release may have turned it off, but did not record that. Turn it back on if you need it.`,
    ),
    ...ifAny(
      unsureOf('auth'),
      (names) =>
        `The auth of ${names} is kept, though it is the same as the inherited one. An earlier px-hmac release may have copied it there, but did not record that. If you did not set it, switch it back to inherit.`,
    ),
    ...ifAny(
      withScript(callsPxHmac),
      (names) => `Your own code in ${names} calls px-hmac, and is kept. Remove that call.`,
    ),
    ...ifAny(
      withScript(({ comments }) => comments.some(({ value }) => value.trim().startsWith(NOTE_PREFIX))),
      (names) =>
        `A "px-hmac undo" comment in ${names} was edited, so the settings that it saved are not restored. The comment is kept.`,
    ),
  ];
}
