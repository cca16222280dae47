// What Bruno does to a URL after the script: it fills in variables and :path parameters, and may encode it.

import { standardForm } from '../../shared/url/normalise.js';
import type { Bru, BrunoRequest } from './sandbox.js';
import { resolve } from './variables.js';

/** The URL with its variables and :path parameters filled in, before any encoding. */
export function filledUrl(req: BrunoRequest, bru: Bru): string {
  const url = resolve(bru, req.getUrl());
  const params = req.getPathParams();
  if (params.length === 0) return url;

  const fill = (token: string, name: string): string => {
    const value = resolve(bru, params.find((param) => param.name === name)?.value);
    return value.trim() ? value : token;
  };
  const [origin, path] = standardForm(url);
  // Bruno drops empty segments as it fills in the parameters.
  const segments = path.replace(/\/+/g, '/').split('/');
  const filled = segments.map((segment) =>
    segment.replace(/^[\w.-]+\([^)]*\)$/.test(segment) ? /:([a-z_]\w*)/gi : /^:(.+)/, fill),
  );
  return origin + filled.join('/') + splitAtQuery(url)[1];
}

/** What the URL Encoding setting does. It encodes # as data, and in the query it also encodes %. */
export function withUrlEncoding(url: string): string {
  const [start, query] = splitAtQuery(url);
  const [origin = ''] = /^(?:[^/#]+:\/\/)?[^/#]*/.exec(start) ?? [];
  const segments = start.slice(origin.length).split('/');
  const pairs = query
    .slice(1)
    .split('&')
    .filter((pair) => /^[^=]/.test(pair))
    .map((pair) => encodeURIComponent(pair).replace('%3D', '='));
  const path = segments.map((segment) => encodeURIComponent(decodeSegment(segment))).join('/');
  return `${origin}${path}?${pairs.join('&')}`;
}

export function splitAtQuery(url: string): [start: string, query: string] {
  const at = `${url}?`.indexOf('?');
  return [url.slice(0, at), url.slice(at)];
}

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment.replace(/%[0-7][\da-f]/gi, decodeURIComponent);
  }
}
