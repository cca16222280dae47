// Variables and the request leave the sandbox as JSON, and Postman makes text of what arrives.

import { isV3 } from './record.js';
import type { Param, Postman, Variables } from './sandbox.js';

/** One of Postman's objects, made anew from its JSON. A Date in it becomes ISO text, and NaN becomes null. */
export function throughJson<Kind extends object>(
  kind: Kind,
  content: unknown = kind,
  change?: (key: string, value: unknown) => unknown,
): Kind {
  return new (kind.constructor as new (json: unknown) => Kind)(JSON.parse(JSON.stringify(content), change));
}

/** Call it before the user's code. Its result gives the variables as they would leave the sandbox at that moment. */
export function watchVariables(pm: Postman): () => Variables {
  const scopes = [pm.iterationData, pm.environment, pm.collectionVariables, pm.globals];
  const snapshots = scopes.map(({ values }) => JSON.stringify(values));
  return () => {
    const sent = throughJson(pm.variables, { values: pm.variables.values });
    // From these scopes only the calls of `set` and `unset` leave the sandbox, and Postman repeats them on its own copy.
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
    const slowly = sent.replaceIn.bind(sent);
    return Object.assign(sent, { replaceIn: (text: string) => (text.includes('{{') ? slowly(text) : text) });
  };
}
