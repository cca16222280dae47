// Variables and the request leave the sandbox as JSON, and Postman makes text of what arrives.

import type { Postman, Scope, SentVariables } from './host.js';
import { isV3 } from './record.js';

/** One of Postman's objects, made anew from its JSON. A Date in it becomes ISO text, and NaN becomes null. */
export function throughJson<Kind extends object>(
  kind: Kind,
  content: unknown = kind,
  change?: (key: string, value: unknown) => unknown,
): Kind {
  return new (kind.constructor as new (json: unknown) => Kind)(JSON.parse(JSON.stringify(content), change));
}

/** Call it before the user's code. Its result gives the variables as they would leave the sandbox at that moment. */
export function watchVariables(pm: Postman): () => SentVariables {
  const copyOf = (scope: Scope): Scope => throughJson(scope, { values: scope.values });
  const scopes = [pm.iterationData, pm.environment, pm.collectionVariables, pm.globals];
  const copies = scopes.map((scope) => [scope, copyOf(scope)] as const);
  return () => {
    const sent = copyOf(pm.variables);
    // Of these scopes, only the calls of set and unset leave, and Postman repeats those on its own copy.
    for (const [{ mutations }, copy] of copies) {
      if (mutations?.count()) throughJson(mutations).applyOn(copy);
      sent.addLayer(copy.values);
    }
    const [row = sent, ...others] = copies.map(([, copy]) => copy);
    // The v3 runner does not fill in a null.
    if (isV3(pm)) for (const { values } of [sent, ...others]) for (const each of values.all()) each.value ??= undefined;
    const slowly = sent.replaceIn.bind(sent);
    return Object.assign(sent, { row, replaceIn: (text: string) => (text.includes('{{') ? slowly(text) : text) });
  };
}

/** If it is not, a browser may send the request, and change what Node would leave alone. This is slow. */
export function isInNode(): boolean {
  return /evalmachine/.test(`${new Error().stack}`);
}
