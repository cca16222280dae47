// Variables and the request leave the sandbox as JSON, so Postman sends what survives that round trip.

import { isV3 } from './internals.js';
import type { Param, Postman, Variables } from './sandbox.js';

/** Builds an object of `kind`'s class from `content`'s JSON. A Date in it becomes ISO text, and NaN becomes null. */
export function throughJson<Kind extends object>(kind: Kind, content: unknown = kind): Kind {
  return new (kind.constructor as new (json: unknown) => Kind)(JSON.parse(JSON.stringify(content)));
}

/** Call it before the user's code. The returned function reads the variables as Postman would receive them. */
export function watchVariables(pm: Postman): () => Variables {
  const scopes = [pm.iterationData, pm.environment, pm.collectionVariables, pm.globals];
  const snapshots = scopes.map(({ values }) => JSON.stringify(values));
  return () => {
    const sent = throughJson(pm.variables, { values: pm.variables.values });
    // For these scopes, only `set` and `unset` calls leave the sandbox. Postman replays them on its own copy.
    const layers = scopes.flatMap(({ mutations }, index) => {
      const values = JSON.parse(snapshots[index] ?? '[]');
      // Making a scope is slow.
      if (values.length === 0 && !mutations?.count()) return [];
      const copy = throughJson(sent, { values });
      if (mutations?.count()) throughJson(mutations).applyOn(copy);
      return [copy.values];
    });
    // Postman does not fill in a variable that is null in the data file, even if another scope has it.
    const row: Param[] = JSON.parse(snapshots[0] ?? '[]');
    const nulls = row.filter(({ value }) => value === null).map(({ key }) => key);
    for (const layer of layers) {
      if (nulls.length > 0) layer.remove(({ key }) => nulls.includes(key));
      sent.addLayer(layer);
    }
    // The v3 runner does not fill in a null from any scope.
    if (isV3(pm)) for (const each of [sent.values, ...layers].flatMap((list) => list.all())) each.value ??= undefined;
    const replaceIn = sent.replaceIn.bind(sent);
    return Object.assign(sent, { replaceIn: (text: string) => (text.includes('{{') ? replaceIn(text) : text) });
  };
}
