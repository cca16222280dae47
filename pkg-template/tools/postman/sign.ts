import { encodeQuery, splitUrl } from '../../url/encoding.js';
import { HEADER_NAME } from '../core.js';
import { whyUnsigned } from '../scope.js';
import { isSignature, sign } from '../signing.js';
import { throughJson } from './as-sent.js';
import { settlePostmanBody } from './body.js';
import type { Draft, PostmanRequest, SentVariables } from './host.js';
import { checksum, partsOf, type SigningRecord } from './record.js';
import { settlePostmanUrl } from './url.js';
import { findHidden, namesIn, resolve, steadied, textOf } from './variables.js';

/** Signs a request in place, unless it is to go out unsigned. Throws if it must not be sent. */
export function signInPlace(request: PostmanRequest, variables: SentVariables): SigningRecord {
  const draft: Draft = { request, variables, used: new Set() };
  const filled = (text: unknown): string => variables.replaceIn(textOf(text ?? ''));
  const noted = (names: Set<string>): NonNullable<SigningRecord['variables']> =>
    [...names].map((name) => [name, checksum(variables.get(name))]);

  // Scripts may assign plain text or objects to its parts.
  Object.assign(request, throughJson(request));
  const typed = request.url.toString();
  const [typedOrigin] = splitUrl(typed);
  const [origin, path, query] = splitUrl(filled(typed));
  const unsigned = whyUnsigned({
    headers: request.headers
      .all()
      .flatMap(({ key, value, disabled }) => (disabled ? [] : [[filled(key), filled(value)]])),
    hosts: findHidden(draft, '{{hmac_hosts}}') ? '{{hmac_hosts}}' : filled(variables.get('hmac_hosts')),
    origin: findHidden(draft, typedOrigin) ? undefined : origin,
    // A hidden variable may hold the /api/v1.
    target: findHidden(draft, typedOrigin + path) ? undefined : encodeQuery(path + query),
  });
  if (unsigned) {
    console.log(unsigned);
    return { variables: noted(namesIn(draft, `${typedOrigin}{{hmac_hosts}}`)) };
  }

  const steady = (_: string, value: unknown): unknown => (typeof value === 'string' ? steadied(draft, value) : value);
  request.body &&= throughJson(request.body, request.body, steady);
  const [target, body] = [settlePostmanUrl(draft), settlePostmanBody(draft)];
  const left = namesIn(
    draft,
    `${request.url} ${textOf(request.body?.mode === 'raw' ? request.body.raw : partsOf(request.body))}`,
  );
  const secret = resolve(draft, variables.get('hmac_secret'));
  const header = sign({ secret, debug: filled(variables.get('hmac_debug')), target, body });
  request.headers.remove(({ key }) => isSignature(filled(key)));
  request.headers.add({ key: HEADER_NAME, value: header });

  const writtenIn = [...draft.used.add('hmac_secret')].filter((name) => !left.has(name));
  const sums = partsOf(request.body).map((part) => (typeof part === 'string' ? checksum(filled(part)) : null));
  return {
    signed: { header, target: checksum(target), body: sums, writtenIn },
    variables: noted(draft.used),
  };
}
