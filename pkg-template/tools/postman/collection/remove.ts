// Removes everything that any release of px-hmac has put into a collection.

import { isPlaceholder, PLACEHOLDER } from '../script/placeholder.js';
import type { Param } from '../script/sandbox.js';
import { eventsOf, isBlank, setSource, sourceOf } from './events.js';
import { callsPxHmac, withoutOwnCode } from './own-code.js';
import { withPaytronixScript } from './paytronix-script.js';
import { parseScript, type Script } from './syntax.js';
import type { Item, Outcome, Request, ScriptEvent } from './types.js';
import { restoreShape, UNDO_PREFIX, type Undo, type Unsure, unpack } from './undo.js';
import { counted, inheritedAuth, named, type Place, placesIn } from './walk.js';

/** What was removed from the collection, a folder or a request. */
export interface Removal extends Place {
  /** The undo note of each script that had px-hmac code. Undefined for a script from a release that wrote no notes. */
  notes: (Undo | undefined)[];
  unsure: Unsure[];
}

/** Changes the collection in place. */
export function removeSigner(collection: Item): Removal[] {
  // Stored format 1 had a whole signer in the collection, and no hook.
  const sources = eventsOf(collection).map(sourceOf).join();
  const isFormat1 = sources.includes('function pxHmac(') && !sources.includes('pxSigner');
  return placesIn(collection).map((place) => {
    const { item } = place;
    const notes = restoreScripts(item);
    const undo: Undo = Object.assign({}, ...notes);
    const request = place.isRequest && typeof item.request === 'object' ? item.request : undefined;
    const removed = request ? removePlaceholders(request) : [];
    // Stored format 2 had another name for the placeholder header.
    const isFormat2 = removed.some(({ key }) => key !== PLACEHOLDER.key);
    restoreRedirects(item, undo);
    if (request) restoreRequest(item, request, undo);

    const unsure = new Set(undo.unsure);
    if (isFormat2 && item.protocolProfileBehavior?.followRedirects === false) unsure.add('redirects');
    if (isFormat1 && request?.auth && JSON.stringify(request.auth) === JSON.stringify(inheritedAuth(place)))
      unsure.add('auth');
    return { ...place, notes, unsure: [...unsure] };
  });
}

/** Returns the headers that it has removed. */
function removePlaceholders(request: Request): Param[] {
  const headers: unknown[] = Array.isArray(request.header) ? request.header : [];
  const removed = headers.map(Object).filter(isPlaceholder);
  if (removed.length > 0) request.header = headers.filter((header) => !isPlaceholder(Object(header)));
  return removed;
}

function restoreScripts(item: Item): Removal['notes'] {
  const notes: Removal['notes'] = [];
  const kept = eventsOf(item).filter((event) => {
    if (event.listen !== 'prerequest' && event.listen !== 'test') return true;
    const { rest, undo } = withoutOwnCode(sourceOf(event));
    if (rest === sourceOf(event)) return true;
    notes.push(undo);
    setSource(event, undo?.vendor ? withPaytronixScript(rest, undo.vendor) : rest);
    if (undo) restoreShape(event, undo);
    return !isBlank(event) || (undo !== undefined && !undo.made);
  });
  if (notes.length === 0) return notes;

  const dropped = notes.flatMap((undo) => undo?.dropped ?? []).sort(([one], [other]) => one - other);
  for (const [at, packed] of dropped) kept.splice(at, 0, unpack<ScriptEvent>(packed));
  const form = notes.find((undo) => undo?.event)?.event;
  if (kept.length > 0) item.event = form === 'single' && kept.length === 1 ? (kept[0] as ScriptEvent) : kept;
  else if (form) item.event = form === 'null' ? null : [];
  else delete item.event;
  return notes;
}

function restoreRedirects(item: Item, undo: Undo): void {
  const behavior = item.protocolProfileBehavior;
  if (!undo.redirects || behavior?.followRedirects !== false) return;
  delete behavior.followRedirects;
  if (Object.keys(behavior).length > 0 || undo.behavior === 'empty') return;
  if (undo.behavior) item.protocolProfileBehavior = null;
  else delete item.protocolProfileBehavior;
}

function restoreRequest(item: Item, request: Request, undo: Undo): void {
  if ([request.header].flat().length > 0) return;
  if (undo.header === 'null') request.header = null;
  else if (undo.header) delete request.header;
  const isOnlyUrl = typeof request.url === 'string' && request.method === 'GET' && Object.keys(request).length === 2;
  if (undo.request && isOnlyUrl) item.request = request.url as string;
}

export function describeRemoval(removals: Removal[]): Outcome {
  const having = (test: (undo: Undo | undefined) => unknown): Removal[] =>
    removals.filter(({ notes }) => notes.some(test));
  const unsureOf = (what: Unsure): Removal[] => removals.filter(({ unsure }) => unsure.includes(what));
  const scripts = removals.flatMap(({ notes }) => notes).length;
  const [redirects, restored] = [having((undo) => undo?.redirects), having((undo) => undo?.vendor)];
  const withScript = (test: (script: Script) => boolean): Removal[] =>
    removals.filter(({ item }) =>
      eventsOf(item)
        .flatMap((event) => parseScript(sourceOf(event)) ?? [])
        .some(test),
    );
  const callers = withScript(callsPxHmac);
  const editedNotes = withScript(({ comments }) => comments.some(({ value }) => value.trim().startsWith(UNDO_PREFIX)));
  const ifAny = (places: Place[], sentence: string): string[] => (places.length > 0 ? [sentence] : []);
  return {
    changes: [
      scripts > 0
        ? `The px-hmac code is removed from ${counted(scripts, 'script')}.`
        : 'The collection has no px-hmac code.',
      ...ifAny(redirects, `Redirects are followed again in ${counted(redirects.length, 'request')}.`),
      ...ifAny(restored, `Paytronix's script is put back in ${named(restored)}.`),
    ],
    warnings: [
      ...ifAny(
        unsureOf('redirects'),
        `Following redirects stays off in ${named(unsureOf('redirects'))}. An earlier px-hmac release may have turned it off, but did not record that. Turn it back on if you need it.`,
      ),
      ...ifAny(
        unsureOf('auth'),
        `The auth of ${named(unsureOf('auth'))} is kept, though it is the same as the inherited one. An earlier px-hmac release may have copied it there, but did not record that. If you did not set it, switch it back to inherit.`,
      ),
      ...ifAny(callers, `Your own code in ${named(callers)} calls px-hmac, and is kept. Remove that call.`),
      ...ifAny(
        editedNotes,
        `A "px-hmac undo" comment in ${named(editedNotes)} was edited, so the settings and the script that it saved are not restored. The comment is kept.`,
      ),
    ],
  };
}
