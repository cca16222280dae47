// Whether Postman can compile a script. This uses acorn, because the page's Content-Security-Policy forbids `Function`.

import { type Options, parse, tokenizer } from 'acorn';

/** Newman passes these to each script as parameters, so `const`, `let` or `class` cannot declare them again. */
const NEWMAN_PARAMETERS =
  'pm, console, Buffer, setTimeout, setInterval, setImmediate, clearTimeout, clearInterval, clearImmediate';
/** Newman passes these too, unless the script starts with "use sandbox2". */
const LEGACY_PARAMETERS =
  'tests, globals, environment, data, request, iteration, postman, _, CryptoJS, atob, btoa, tv4, xml2Json, Backbone, cheerio';
const RESPONSE_PARAMETERS = 'responseCookies, responseHeaders, responseTime, responseCode, responseBody';

const IN_NEWMAN: Options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowHashBang: false };
const IN_THE_APP: Options = { ...IN_NEWMAN, allowAwaitOutsideFunction: true };

export interface SyntaxFault {
  line: number;
  /** What the script does that the Postman app accepts and Newman rejects. Undefined if both reject it. */
  onlyInNewman?: string;
}

function errorIn(source: string, options: Options): { line: number; message: string } | undefined {
  try {
    parse(source, options);
    return undefined;
  } catch (error) {
    const { loc, message } = error as SyntaxError & { loc?: { line: number } };
    return { line: loc?.line ?? 1, message };
  }
}

export const compiles = (source: string): boolean => !errorIn(source, IN_THE_APP);

/** Whether the script's top level declares this name. */
export function declares(source: string, name: string): boolean {
  return source.includes(name) && compiles(source) && !compiles(`let ${name};${source}`);
}

/** The parser's own message is left out, because it can quote the script. */
export function findSyntaxFault(source: string, isPostResponse: boolean): SyntaxFault | undefined {
  const everywhere = errorIn(source, IN_THE_APP);
  if (everywhere) return { line: everywhere.line };

  const legacy = /^(['"])use sandbox2\1;/.test(leadingDirective(source))
    ? []
    : [LEGACY_PARAMETERS, ...(isPostResponse ? [RESPONSE_PARAMETERS] : [])];
  const inNewman = errorIn(`var ${[NEWMAN_PARAMETERS, ...legacy].join()};${source}`, IN_NEWMAN);
  if (!inNewman) return undefined;
  const name = /^Identifier '(\w+)' has already/.exec(inNewman.message)?.[1];
  return { line: inNewman.line, onlyInNewman: name ? `declares "${name}"` : 'uses "await" outside a function' };
}

/** The script up to the end of a directive such as "use strict", which counts only as the first statement. */
export function leadingDirective(source: string): string {
  try {
    const { start, end } = tokenizer(source, IN_THE_APP).getToken();
    const lineEnd = /^;?[ \t]*(\/\/.*)?\r?\n/.exec(source.slice(end))?.[0];
    const isDirective = /^(['"])use (strict|sandbox2)\1$/.test(source.slice(start, end));
    return isDirective && lineEnd ? source.slice(0, end) + lineEnd : '';
  } catch {
    return '';
  }
}

/** If the script does not compile, it is returned unchanged. */
export function withoutComments(source: string): string {
  const pieces: string[] = [];
  let from = 0;
  const onComment = (_isBlock: boolean, _text: string, start: number, end: number): void => {
    pieces.push(source.slice(from, start));
    from = end;
  };
  return errorIn(source, { ...IN_THE_APP, onComment }) ? source : [...pieces, source.slice(from)].join(' ');
}
