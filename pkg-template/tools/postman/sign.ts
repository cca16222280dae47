import { encodeQuery, splitUrl } from '../../url/encoding.js';
import { HEADER_NAME } from '../core.js';
import { whyUnsigned } from '../scope.js';
import { isSignature, sign } from '../signing.js';
import { settlePostmanBody } from './body.js';
import type { Draft, PostmanRequest, Variables } from './host.js';
import { checksum, partsOf, type SigningRecord } from './record.js';
import { settlePostmanUrl } from './url.js';
import { findHidden, isSteady, namesIn, resolve, textOf } from './variables.js';

/** Signs a request in place, unless it is to go out unsigned. Throws if it must not be sent. */
export function signInPlace(request: PostmanRequest, variables: Variables): SigningRecord {
  const draft: Draft = { request, variables, used: new Set() };
  const filled = (text: unknown): string => variables.replaceIn(textOf(text ?? ''));
  const noted = (names: Set<string>, left = new Set<string>()): NonNullable<SigningRecord['variables']> =>
    [...names].map((name) => [name, checksum(variables.get(name)), !left.has(name)]);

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

  const [target, body] = [settlePostmanUrl(draft), settlePostmanBody(draft)];
  const secret = resolve(draft, variables.get('hmac_secret'));
  const header = sign({ secret, debug: filled(variables.get('hmac_debug')), target, body });
  request.headers.remove(({ key }) => isSignature(filled(key)));
  request.headers.add({ key: HEADER_NAME, value: header });

  const parts = partsOf(request.body);
  const sums = parts.map((part) => (typeof part === 'string' && isSteady(draft, part) ? checksum(filled(part)) : null));
  const stillTyped = [request.url, ...(request.body?.mode === 'raw' ? [parts[0]] : parts)].join(' ');
  return {
    signed: { header, target: checksum(target), body: sums },
    variables: noted(draft.used.add('hmac_secret'), namesIn(draft, stillTyped)),
  };
}
