// Works out the request that curl sends for a list of arguments.

import { API_PREFIX } from '../../shared/api-call.js';
import { fromByteString, toByteString, toUtf8, withoutBlanks } from '../../shared/text.js';
import { splitAsTyped, withoutDotSegments } from '../../shared/url/encoding.js';
import { RAW_BYTE, SHELL_EXPANSION } from './bash.js';
import {
  asText,
  bodyNotFound,
  type Call,
  type Header,
  hiddenLineEnds,
  type Interpretation,
  PasteError,
  statedLength,
  toCall,
  UNENCODED,
  withDoubt,
} from './call.js';
import { type Option, readOptions } from './curl-options.js';
import { byVersion, isFirefox, isSafari } from './sources.js';

const FROM_FILE = 'The command reads a file or stdin, which is not opened here.';
const FROM_FILE_WITHOUT_LINE_ENDS = `${FROM_FILE} With -d, curl drops the file's line ends, so the body that was sent is the file's text without them.`;
const MULTIPART =
  'curl picks a random boundary for a multipart form, so the body that was sent cannot be known. Use a raw HTTP request.';
const SPACE_IN_DATA =
  'With --data-urlencode, curl sends a space as %20 before version 7.77.0, and as + since. Write it as it was sent, with --data-raw.';
const UNKNOWABLE = new Map(
  Object.entries({ form: MULTIPART, 'form-string': MULTIPART, 'upload-file': FROM_FILE, config: FROM_FILE }),
);

/**
 * What copying did to the line ends.
 * kept: nothing. hidden: made LF and CRLF alike. unsure: may have turned LF into CRLF.
 */
export type LineEnds = 'kept' | 'hidden' | 'unsure';

export function readCurl(words: string[], lineEnds: LineEnds): Call {
  const userAgent = words.find((word) => /^user-agent: /i.test(word))?.slice('user-agent: '.length, 400);
  const options = readOptions(inBytes(words, isFirefox(userAgent) || isSafari(userAgent)));
  for (const option of options) checkKnown(option);
  const call = callFrom(options, lineEnds, '+');
  if (!options.some(([name, value]) => name === 'data-urlencode' && value.includes(' '))) return call;
  const { url, interpretations } = callFrom(options, lineEnds, '%20');
  return withDoubt(call, SPACE_IN_DATA, [{ ...interpretations[0], url }]);
}

/** `space` is what --data-urlencode makes of a space. */
function callFrom(options: Option[], lineEnds: LineEnds, space: string): Call {
  const all = (wanted: string): string[] => options.filter(([name]) => name === wanted).map(([, value]) => value);
  const has = (name: string): boolean => all(name).length > 0;
  const typedUrl = onlyUrl(all('url'));
  const data = dataOf(options, space);
  const [body, query] = has('get') ? ['', data ?? ''] : [data ?? '', ''];
  const [origin, target] = urlOf(has('globoff') ? typedUrl : unglob(typedUrl), query, has('path-as-is'));

  const headers = all('header').flatMap(headerOf);
  const length = statedLength(headers) ?? body.length;
  if (length !== body.length) throw new PasteError(bodyNotFound(length));

  const url = asText(origin + (all('request-target').at(-1) ?? target));
  return toCall(all('request').at(-1) ?? defaultMethod(has, data), url, headers, {
    interpretations: interpretationsOf(body, lineEnds),
  });
}

function onlyUrl([url, second]: string[]): string {
  if (url === undefined) throw new PasteError('The command has no URL.');
  if (second === undefined) return url;
  throw new PasteError('The command has a stray word or a second URL. Look for curly quotes, or a space after a \\.');
}

function defaultMethod(has: (option: string) => boolean, data: string | undefined): string {
  if (has('head')) return 'HEAD';
  return data === undefined || has('get') ? 'GET' : 'POST';
}

function interpretationsOf(body: string, lineEnds: LineEnds): [Interpretation, ...Interpretation[]] {
  if (lineEnds === 'kept' || !body.includes('\n')) return [{ body: fromByteString(body) }];
  if (lineEnds === 'unsure') {
    const doubt = `The body has CRLF line ends, which Windows may have put there as it was copied.`;
    return [{ body: fromByteString(body) }, { body: fromByteString(body.replaceAll('\r\n', '\n')), doubt }];
  }
  return [
    { body: fromByteString(body), notes: [hiddenLineEnds('LF')] },
    { body: fromByteString(body.replaceAll('\n', '\r\n')), notes: [hiddenLineEnds('CRLF')] },
  ];
}

/**
 * Rejects an option whose value cannot be known.
 * A shell expansion in the host is allowed, since the host is not signed.
 */
function checkKnown([name, value]: Option): void {
  if (UNKNOWABLE.has(name)) throw new PasteError(UNKNOWABLE.get(name));
  const isHeader = name === 'header' && !/^(?!x-px-request-id|content-length)[\w-]+:/i.test(value);
  const isUrl = /^(url|request-target)$/.test(name);
  const part = isHeader ? 'A header' : isUrl ? 'The URL' : /^(data|json)/.test(name) ? 'The body' : undefined;
  const signed = isUrl && value.includes(API_PREFIX) ? value.replace(/^(\w+:\/\/)?[^/]*/, '') : value;
  if (!part || !signed.includes(SHELL_EXPANSION)) return;
  throw new PasteError(
    `${part} has something that the shell fills in, such as $NAME, %NAME% or $(…), so what was sent cannot be known. Write its value there.`,
  );
}

/** Encodes the arguments as UTF-8, in strings that hold one byte per character. */
function inBytes(words: string[], escapesCharacters: boolean): string[] {
  // Firefox and Safari write ñ as \xf1, though they sent UTF-8.
  const byteOf = (character: string): string => String.fromCharCode(character.charCodeAt(0) & 0xff);
  const encode = (text: string): string => toByteString(toUtf8(text));
  return words.map((word) =>
    escapesCharacters
      ? encode(word.replace(RAW_BYTE, byteOf))
      : word.replace(new RegExp(`(${RAW_BYTE.source})|[^\\0-\\x7f]`, 'gu'), (character, raw) =>
          (raw ? byteOf : encode)(character),
        ),
  );
}

/** curl sends no header for "Name:", and an empty one for "Name;". */
function headerOf(line: string): Header[] {
  if (line.startsWith('@')) throw new PasteError(FROM_FILE);
  const [, name, value = ''] = /^([^:;>]+(?:>|(?=[:;])))(?::?(\s*[^\s;:].*)|;)$/s.exec(line) ?? [];
  return name ? [[name, withoutBlanks(value)]] : [];
}

function dataOf(options: Option[], space: string): string | undefined {
  let data: string | undefined;
  for (const option of options.filter(([name]) => /^(data|json)/.test(name))) {
    const separator = data === undefined || option[0] === 'json' ? '' : '&';
    if (separator && data === '') throw new PasteError(byVersion("put & after an empty -d ''"));
    data = (data ?? '') + separator + pieceOf(option, space);
  }
  return data;
}

function pieceOf([name, value]: Option, space: string): string {
  const namesFile = name === 'data-urlencode' ? /^[^=]*@[^=]*$/.test(value) : name !== 'data-raw' && value[0] === '@';
  if (namesFile) throw new PasteError(/^data(-ascii)?$/.test(name) ? FROM_FILE_WITHOUT_LINE_ENDS : FROM_FILE);
  return name === 'data-urlencode' ? urlEncoded(value, space) : value;
}

function urlEncoded(field: string, space: string): string {
  const start = field.indexOf('=') + 1;
  const hex = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  const content = field.slice(start).replace(/[^\w.~ -]/g, hex);
  return (start > 1 ? field.slice(0, start) : '') + content.replaceAll(' ', space);
}

function unglob(url: string): string {
  const unescaped = url.replace(/\\[[\]{}]|\[\]|^(\w+:\/\/)?\[[\da-f:]+\]/gi, '');
  if (/[[\]{}]/.test(unescaped)) {
    throw new PasteError(
      'curl treats [ ] and { } in a URL as a glob pattern. If they were sent as they are, add --globoff.',
    );
  }
  return url.replace(/\\([[\]{}])/g, '$1');
}

function urlOf(typed: string, added: string, keepsDots: boolean): [origin: string, target: string] {
  const [origin, path, typedQuery] = splitAsTyped(typed);
  const query = added ? `${typedQuery.length > 1 ? typedQuery.replace(/&?$/, '&') : '?'}${added}` : typedQuery;
  // curl rejects a space, and the letter case of the percent-escapes that it adds depends on its version.
  if (/[^!-~]/.test(path) || /[^!-\xff]/.test(query)) throw new PasteError(UNENCODED);
  if (/%(\d[a-f]|[a-f][\da-f])/i.test(added)) throw new PasteError(byVersion('send %2f for %2F with --get'));
  if (!keepsDots && /\/(%2e(%2e|\.)?|\.%2e)(\/|$)/i.test(path))
    throw new PasteError(byVersion('read %2e in a path as the dot of ./ or ../'));
  const scheme = origin.includes('://') ? '' : 'http://';
  return [
    origin.includes(SHELL_EXPANSION) ? '' : scheme + origin,
    (keepsDots ? path : withoutDotSegments(path)) + query,
  ];
}
