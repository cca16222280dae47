import { splitUrl } from '../../url/encoding.js';
import { standardSpelling } from '../../url/spelling.js';
import type { Bru, BrunoRequest } from './host.js';
import { resolve } from './variables.js';

/** The origin, path and query that Bruno will send with its URL Encoding setting off. */
export function brunoUrl(req: BrunoRequest, bru: Bru): [origin: string, path: string, query: string] {
  const [origin, path, query] = standardSpelling(resolve(bru, req.getUrl()));
  const params = req.getPathParams();
  if (params.length === 0) return [origin, path, query];

  const fill = (token: string, name: string): string => {
    const value = resolve(bru, params.find((param) => param.name === name)?.value);
    return value.trim() ? value : token;
  };
  // Bruno drops empty segments as it fills in the parameters.
  const segments = path.replace(/\/+/g, '/').split('/');
  const filled = segments.map((segment) =>
    segment.replace(/^[\w.-]+\([^)]*\)$/.test(segment) ? /:([a-z_]\w*)/gi : /^:(.+)/, fill),
  );
  const [, settledPath, settledQuery] = standardSpelling(origin + filled.join('/') + query);
  return [origin, settledPath.replace(/\/+/g, '/'), settledQuery];
}

/**
 * With URL Encoding on, Bruno encodes the URL again after this script, and a script cannot read that setting.
 * So the URL is written in a form that is sent the same either way, or else in one that is only sent with it off.
 */
export function writeBrunoUrl(req: BrunoRequest, bru: Bru, url: string): void {
  const [origin, path, query] = splitUrl(url);
  // To fill in path parameters, Bruno parses the URL first, which undoes both forms.
  const isParsedFirst = req.getPathParams().length > 0;
  const plainQuery = isParsedFirst ? query : query.replace(/%(?:20(?!$)|22|27|3C|3E)|(?:%[89A-F][\dA-F])+/g, tryDecode);
  const isPlainPair = (pair: string): boolean =>
    /^[\w.!~*()"'<> \x80-\uffff-]+(=[\w.!~*()"'<> \x80-\uffff-]*)?$/.test(pair);
  // With the setting on, these two are data. With it off, one starts a fragment and the other is a slash.
  const isAmbiguous = !isParsedFirst && /#|^[^?]*\\/.test(resolve(bru, req.getUrl()));
  const isSameEitherWay =
    !isAmbiguous &&
    path.split('/').every((segment) => encodeURIComponent(tryDecode(segment)) === segment) &&
    (!query || plainQuery.slice(1).split('&').every(isPlainPair));

  if (isSameEitherWay) {
    req.setUrl(origin + path + plainQuery);
    return;
  }
  if (isParsedFirst) {
    throw new Error(
      'Bruno may encode this URL again after it is signed. Use {{variables}} in place of its :path parameters.',
    );
  }
  // A fragment is never sent, but URL Encoding would encode it, and fails on half a surrogate pair.
  console.log('px-hmac: if Bruno stops this request with "URI malformed", turn off URL Encoding in its Settings.');
  const guarded = `${url}#\ud800`;
  // Safe mode mends such a half in a plain string, but passes an object on as JSON.
  req.setUrl(bru.isSafeMode() ? Object(guarded) : guarded);
}

function tryDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
