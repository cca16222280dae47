// Finds a script's syntax error, including one that only Newman reports.

import { type Options, parse } from 'acorn';
import { IN_NEWMAN, IN_THE_APP } from './syntax.js';

/** Newman passes these to each script as parameters, so `const`, `let` or `class` cannot declare them again. */
const PARAMETERS = `pm, bridge, console, Buffer, setTimeout, setInterval, setImmediate, clearTimeout, clearInterval,
  clearImmediate, Array, ArrayBuffer, Atomics, BigInt, BigInt64Array, BigUint64Array, Boolean, DataView, Date, Error,
  EvalError, Float32Array, Float64Array, Function, Infinity, Int8Array, Int16Array, Int32Array, JSON, Map, Math, NaN,
  Number, Object, Promise, Proxy, RangeError, ReferenceError, Reflect, RegExp, Set, SharedArrayBuffer, String, Symbol,
  SyntaxError, TypeError, URIError, Uint8Array, Uint8ClampedArray, Uint16Array, Uint32Array, WeakMap, WeakSet, decodeURI,
  decodeURIComponent, encodeURI, encodeURIComponent, escape, isFinite, isNaN, parseFloat, parseInt, undefined, unescape`;
/** Newman passes these too, unless the script starts with "use sandbox2". */
const LEGACY_PARAMETERS =
  'tests, globals, environment, data, request, iteration, postman, _, CryptoJS, atob, btoa, tv4, xml2Json, Backbone, cheerio';
const RESPONSE_PARAMETERS = 'responseCookies, responseHeaders, responseTime, responseCode, responseBody';

export interface SyntaxFault {
  line: number;
  /** What the script does that the Postman app accepts and Newman rejects. Undefined if both reject it. */
  onlyInNewman?: string;
}

/** The parser's own message is left out, because it can quote the script. */
export function findSyntaxFault(source: string, isPostResponse: boolean): SyntaxFault | undefined {
  const everywhere = errorIn(source, IN_THE_APP);
  if (everywhere) return { line: everywhere.line };

  const hasLegacy = !/^(['"])use sandbox2\1;/.test(source);
  const legacy = hasLegacy ? [LEGACY_PARAMETERS, ...(isPostResponse ? [RESPONSE_PARAMETERS] : [])] : [];
  // The declaration takes no line of its own, so that line numbers stay right.
  const declaration = `var ${[PARAMETERS, ...legacy].join().replace(/\s/g, '')};`;
  const inNewman = errorIn(declaration + source, IN_NEWMAN);
  if (!inNewman) return undefined;
  const name = /^Identifier '(\w+)' has already/.exec(inNewman.message)?.[1];
  return { line: inNewman.line, onlyInNewman: name ? `declares "${name}"` : 'uses "await" outside a function' };
}

function errorIn(source: string, options: Options): { line: number; message: string } | undefined {
  try {
    parse(source, options);
    return undefined;
  } catch (error) {
    const { loc, message } = error as SyntaxError & { loc?: { line: number } };
    // A very long expression overflows this parser's stack, but not that of Postman's.
    if (error instanceof RangeError || message.startsWith('Not enough stack space')) return undefined;
    return { line: loc?.line ?? 1, message };
  }
}
