// Adds the signer to a collection. The file shows settings that scripts cannot read, such as inherited auth.

import { PLACEHOLDER } from '../script/placeholder.js';
import { enabledEvents, eventsOf, isBlank, type Listen, setSource, sourceOf } from './events.js';
import { forecast } from './forecast.js';
import { afterDirectives, codeIn, hookLines, splitAtCall, surround } from './insert.js';
import { withoutPaytronixScript } from './paytronix-script.js';
import { type Removal, removeSigner } from './remove.js';
import { findScriptFaults } from './script-faults.js';
import { type Installation, summarise } from './summary.js';
import type { Item, Outcome, Request, ScriptEvent } from './types.js';
import { pack, shapeOf, type Undo, undoLine } from './undo.js';
import { behaviorOf } from './walk.js';

export interface Scripts {
  signer: string;
  check: string;
}

/** A script that px-hmac adds lines to, with the undo note that `--remove` reads. */
type Extended = [event: ScriptEvent, undo: Undo];

/** Changes the collection in place. */
export function installSigner(collection: Item, scripts: Scripts): Outcome {
  return summarise(removeSigner(collection).map((place) => install(place, scripts)));
}

function install(place: Removal, { signer, check }: Scripts): Installation {
  const { item, above, isRequest, unsure } = place;
  const faults = findScriptFaults(place);
  const expected = isRequest ? forecast(place) : undefined;
  const undo: Undo = { ...(unsure.length > 0 && { unsure }), ...formOfEvents(item) };
  if (isRequest) addPlaceholder(item, undo);
  if (expected?.mayBeSigned && behaviorOf(place, 'followRedirects') === undefined) stopRedirects(item, undo);

  const original = eventsOf(item);
  const extended = scriptsToExtend(item, 'prerequest', original);
  Object.assign(extended[0][1], undo);
  addHooks(place, extended, signer);
  if (above.length === 0) addCheck(item, original, check);
  return {
    ...place,
    ...faults,
    forecast: expected,
    stopsRedirects: Boolean(undo.redirects),
    hadPaytronixScript: extended.some(([, { vendor }]) => vendor),
  };
}

/** The collection's first script also holds the signer. A request's last script signs. */
function addHooks({ item, above, isRequest }: Removal, scripts: Extended[], signer: string): void {
  const auth = isRequest ? Object(item.request).auth : item.auth;
  for (const [at, [event, undo]] of scripts.entries()) {
    const source = sourceOf(event);
    const { rest = source, vendor } = withoutPaytronixScript(source) ?? {};
    if (vendor) undo.vendor = vendor;
    const hook = hookLines(rest, isRequest && at === scripts.length - 1, auth);
    const [call, bottom] = above.length === 0 && at === 0 ? splitAtCall(signer) : [];
    const top = [call, hook, undoLine(undo)].filter(Boolean).join('\n');
    setSource(event, surround(rest, afterDirectives(source), top, bottom), codeIn(bottom));
  }
}

function addCheck(collection: Item, original: ScriptEvent[], check: string): void {
  const [[event, undo]] = scriptsToExtend(collection, 'test', original);
  const [call, bottom] = splitAtCall(check);
  const source = sourceOf(event);
  setSource(event, surround(source, afterDirectives(source), `${call}\n${undoLine(undo)}`, bottom), codeIn(bottom));
}

function formOfEvents({ event }: Item): Undo {
  if (event === undefined || (Array.isArray(event) && event.length > 0)) return {};
  return { event: Array.isArray(event) ? 'empty' : event ? 'single' : 'null' };
}

/**
 * Returns the scripts that Postman runs. If there are none, it reuses a blank script or adds one ahead of the others,
 * because Postman's editor shows only the first.
 */
function scriptsToExtend(item: Item, listen: Listen, original: ScriptEvent[]): [Extended, ...Extended[]] {
  const candidates = eventsOf(item).filter((event) => event.listen === listen);
  const enabled = enabledEvents(item, listen);
  const running = enabled.filter((event) => sourceOf(event).trim());
  const kept = running.length > 0 ? running : enabled.filter(isBlank).slice(0, 1);
  // Postman exports a blank script for each tab that was opened, and its v3 runner would run only the blank one.
  const dropped = candidates.filter((event) => isBlank(event) && !kept.includes(event));
  const events = eventsOf(item).filter((event) => !dropped.includes(event));
  item.event = events;

  const made: Extended = [{ listen, script: { type: 'text/javascript', exec: [] } }, { made: true }];
  const [first = made, ...others] = kept.map((event): Extended => [event, shapeOf(event)]);
  if (first === made) events.splice(listen === 'test' && candidates.length === 0 ? events.length : 0, 0, made[0]);
  if (dropped.length > 0) first[1].dropped = dropped.map((event) => [original.indexOf(event), pack(event)]);
  return [first, ...others];
}

/** Headers that are not in a list are left alone: a request without the placeholder header is still signed. */
function addPlaceholder(item: Item, undo: Undo): void {
  if (typeof item.request === 'string') undo.request = 'text';
  const request: Request = typeof item.request === 'object' ? item.request : { method: 'GET', url: item.request };
  item.request = request;
  const headers = request.header ?? [];
  if (headers !== request.header) undo.header = request.header === null ? 'null' : 'missing';
  const description = 'A placeholder. The first line of the pre-request script puts the signature in its place.';
  if (Array.isArray(headers)) request.header = [...headers, { ...PLACEHOLDER, description }];
}

/** The signature covers the URL, so it would be wrong after a redirect. */
function stopRedirects(item: Item, undo: Undo): void {
  const behavior = item.protocolProfileBehavior;
  undo.redirects = true;
  if (behavior !== undefined && Object.keys(behavior ?? {}).length === 0) undo.behavior = behavior ? 'empty' : 'null';
  item.protocolProfileBehavior = { ...behavior, followRedirects: false };
}
