// Makes a signed copy: the signer and the post-response check in the collection's scripts, and redirects off.

import { tokenizer, tokTypes } from 'acorn';
import { enabledEvents, eventsOf, type Listen, setSource, sourceOf } from './events.js';
import { forecast } from './forecast.js';
import { inheritLines } from './inherited-auth.js';
import { type Note, noteLine } from './note.js';
import { callsWithHeader, withPaytronixScriptOff } from './paytronix-script.js';
import { turnRedirectsOff } from './redirects.js';
import { removeSigner } from './remove.js';
import { findScriptFaults } from './script-faults.js';
import { summarise } from './summary.js';
import { IN_THE_APP, parseScript } from './syntax.js';
import type { Item, Report, ScriptEvent } from './types.js';
import { behaviorOf } from './walk.js';

export interface Scripts {
  signer: string;
  check: string;
}

/** Changes the collection in place. */
export function installSigner(collection: Item, { signer, check }: Scripts): Report {
  const removals = removeSigner(collection);
  // A script that reads the header, perhaps to invalidate it for a test, needs Paytronix's script above it to stay on.
  const aboveReaders = new Set(removals.filter(({ item }) => readsHeader(item)).flatMap(({ above }) => above));
  const places = removals.map((place) => {
    for (const event of aboveReaders.has(place.item) ? [] : enabledEvents(place.item, 'prerequest')) {
      const turnedOff = withPaytronixScriptOff(sourceOf(event));
      if (turnedOff) setSource(event, turnedOff);
    }
    const expected = place.isRequest ? forecast(place) : undefined;
    const stopsRedirects = Boolean(expected?.mayBeSigned) && behaviorOf(place, 'followRedirects') === undefined;
    return { ...place, ...findScriptFaults(place), forecast: expected, stopsRedirects };
  });
  const report = summarise(places);

  const redirectsOff = turnRedirectsOff(places);
  const unsureOf: Note['unsureOf'] = places.flatMap(({ name, unsure }) => (unsure.length > 0 ? [[name, unsure]] : []));
  for (const place of places.filter(({ isRequest }) => !isRequest)) {
    const inherit = inheritLines(place);
    if (place.item === collection) extendScript(collection, 'prerequest', signer, inherit);
    else if (inherit) extendScript(place.item, 'prerequest', inherit);
  }
  extendScript(collection, 'test', check, undefined, { redirectsOff, ...(unsureOf.length > 0 && { unsureOf }) });
  return report;
}

function readsHeader(item: Item): boolean {
  const scripts = enabledEvents(item, 'prerequest').flatMap((event) => parseScript(sourceOf(event)) ?? []);
  return scripts.some((script) => callsWithHeader(script, /headers\.(get|one|has)$/));
}

/**
 * Adds our code to the first script of its kind, which is the only one that Postman's editor shows and that the v3
 * runner runs. The user's code goes between our short call and our long function, where it is easy to find.
 */
function extendScript(item: Item, listen: Listen, ours: string, moreLines?: string, note: Note = {}): void {
  const existing = enabledEvents(item, listen).find((each) => !Object(each.script).src);
  const event: ScriptEvent = existing ?? { listen, script: { type: 'text/javascript', exec: [] } };
  if (!existing) item.event = listen === 'test' ? [...eventsOf(item), event] : [event, ...eventsOf(item)];

  const [call = '', definition = ''] = ours.split(/^(?=function pxHmac)/m).map((part) => part.trimEnd());
  const top = [call, moreLines, noteLine(existing ? note : { made: true, ...note })].filter(Boolean).join('\n');
  const source = sourceOf(event);
  const at = afterDirectives(source);
  const [above, below] = [`${source.slice(0, at)}${top}\n\n`, source.slice(at)];
  if (!definition) setSource(event, above + below);
  else if (parseScript(source)) setSource(event, `${above}${below}\n\n${definition}`);
  // After a syntax error, our function could become part of the user's unfinished statement or string.
  else setSource(event, `${above}${definition}\n${below}`);
}

/** A directive such as "use strict" counts only above every other statement. */
function afterDirectives(source: string): number {
  let end = 0;
  try {
    for (const token of tokenizer(source, IN_THE_APP)) {
      const isDirective = token.type === tokTypes.string && source.startsWith('use ', token.start + 1);
      if (!isDirective && !(token.type === tokTypes.semi && token.start === end && end > 0)) break;
      end = token.end;
    }
  } catch {
    // The directives end at a syntax error.
  }
  const [restOfLine = ''] = (end > 0 && /^[ \t]*(?:\/\/.*)?\r?\n/.exec(source.slice(end))) || [];
  return end + restOfLine.length;
}
