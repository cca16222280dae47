// Adds the signer to a collection. The file shows settings that scripts cannot read, such as inherited auth.

import { PLACEHOLDER } from '../script/placeholder.js';
import { eventsOf, isBlank, type Listen, setSource, sourceOf, surround } from './events.js';
import { forecast } from './forecast.js';
import { hookLines, splitAtCall } from './inserted-lines.js';
import { signs, withoutPaytronixScript } from './paytronix-script.js';
import { type Removal, removeSigner } from './remove.js';
import { findScriptFaults } from './script-faults.js';
import { type Installation, summarise } from './summary.js';
import type { Item, Outcome, Request, ScriptEvent } from './types.js';
import { pack, shapeOf, type Undo, undoLine } from './undo.js';
import { behaviorOf, capitalName } from './walk.js';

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
  const mayBeSigned = expected !== undefined && expected.isApiRequest !== 'no';
  if (mayBeSigned && behaviorOf(place, 'followRedirects') === undefined) stopRedirects(item, undo);

  const original = eventsOf(item);
  const hadPaytronixScript = original.some(
    (event) => event.listen === 'prerequest' && !event.disabled && withoutPaytronixScript(sourceOf(event)),
  );
  const extended = scriptsToExtend(item, 'prerequest', original);
  const warnings = [
    extended.some(([event]) => signs(sourceOf(event))) &&
      'has a signing script that was edited, or that other code depends on, so it was kept. px-hmac runs after it, and signs with the variable hmac_secret.',
    extended.length > 1 && "has several pre-request scripts. Postman's v3 runner runs only the first: join them.",
  ].flatMap((text) => (text ? [`${capitalName(place)} ${text}`] : []));

  addHooks(place, extended, undo, signer);
  if (above.length === 0) addCheck(item, original, check);
  return {
    ...place,
    ...faults,
    forecast: expected,
    stopsRedirects: Boolean(undo.redirects),
    hadPaytronixScript,
    warnings: [...faults.warnings, ...warnings],
  };
}

/** The first script holds the item's undo note, and in the collection also the signer. A request's last script signs. */
function addHooks({ item, above, isRequest }: Removal, scripts: Extended[], undo: Undo, signer: string): void {
  const auth = isRequest ? Object(item.request).auth : item.auth;
  for (const [at, [event, own]] of scripts.entries()) {
    const hook = hookLines(sourceOf(event), isRequest && at === scripts.length - 1, auth);
    const [top, bottom] = above.length === 0 && at === 0 ? splitAtCall(signer) : [];
    surround(event, [top, hook, undoLine(at === 0 ? { ...own, ...undo } : own)].filter(Boolean).join('\n'), bottom);
  }
}

function addCheck(collection: Item, original: ScriptEvent[], check: string): void {
  const [[event, own]] = scriptsToExtend(collection, 'test', original);
  const [top, bottom] = splitAtCall(check);
  surround(event, `${top}\n${undoLine(own)}`, bottom);
}

function formOfEvents({ event }: Item): Undo {
  if (event === undefined || (Array.isArray(event) && event.length > 0)) return {};
  return { event: Array.isArray(event) ? 'empty' : event ? 'single' : 'null' };
}

/**
 * Returns the scripts that Postman runs, with Paytronix's code removed. If there are none, it reuses a blank script or adds
 * one ahead of the others, because Postman's editor shows only the first.
 */
function scriptsToExtend(item: Item, listen: Listen, original: ScriptEvent[]): [Extended, ...Extended[]] {
  const candidates = eventsOf(item)
    .filter((event) => event.listen === listen)
    .map((event) => {
      const found = listen === 'prerequest' && !event.disabled ? withoutPaytronixScript(sourceOf(event)) : undefined;
      return { event, found, isEmpty: found ? !found.rest.trim() : isBlank(event) };
    });
  const enabled = candidates.filter(({ event }) => !event.disabled);
  const running = enabled.filter(({ event, isEmpty }) => !isEmpty && sourceOf(event).trim());
  const kept = running.length > 0 ? running : enabled.filter(({ isEmpty }) => isEmpty).slice(0, 1);
  // Postman exports a blank script for each tab that was opened, and its v3 runner would run only the blank one.
  const dropped = candidates.filter((each) => each.isEmpty && !kept.includes(each)).map(({ event }) => event);
  const events = eventsOf(item).filter((event) => !dropped.includes(event));
  item.event = events;

  const made: Extended = [{ listen, script: { type: 'text/javascript', exec: [] } }, { made: true }];
  const [first = made, ...others] = kept.map(({ event, found }): Extended => {
    const undo = { ...shapeOf(event), ...(found && { vendor: found.vendor }) };
    if (found) setSource(event, found.rest);
    return [event, undo];
  });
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
