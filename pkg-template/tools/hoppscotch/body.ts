import { hasLongNumber, isJson, minifyJson } from '../../shared/json.js';
import { encodeStrictly } from '../../shared/url/encoding.js';
import { textAsAxiosSendsIt } from '../common/axios.js';
import { encodeForm, encodeMultipart } from '../common/forms.js';
import { stripJsonComments } from '../common/json-comments.js';
import { USE_PROXY } from '../common/signing.js';
import type { Entry, Hopp } from './sandbox.js';
import {
  cannotKeepVariable,
  fillRandom,
  hasVariable,
  hasVariableMatching,
  noteAsEntered,
  noteRepeats,
  type Pair,
  resolve,
  resolvePair,
  writePair,
} from './variables.js';

const FILE = `the body has a file, which a script cannot read. ${USE_PROXY}`;
const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

/** Rewrites the body so that all of Hoppscotch's HTTP clients send the same bytes, and returns the text that is sent. */
export function prepareHoppscotchBody(hopp: Hopp): string {
  const { request } = hopp;
  const { contentType: mode, body } = request.body;
  const header = request.headers.filter(({ key, active }) => active && /^content-type$/i.test(key)).pop();
  const givenType = header && resolve(hopp, header.value);
  const sendNothing = (): string => {
    // Under a JSON Content-Type, even no body would be sent as "null".
    if (givenType?.includes('application/json')) {
      request.removeHeader('Content-Type');
      noteAsEntered('the empty body is sent');
    }
    request.setBody({ contentType: null, body: null });
    return '';
  };
  /** Hoppscotch serialises JSON and forms again, but only fills in the variables of plain text. */
  const sendText = (typed: string, type: string): string => {
    if (!typed) return sendNothing();
    const filled = resolve(hopp, typed);
    // A collection variable, which we cannot read, may supply the body. Sending no body would drop that value.
    if (hasVariable(typed) && !filled.trim()) throw new Error('the body is a variable that is empty. Give it a value.');
    const text = textAsAxiosSendsIt(typed, type, filled);
    const sent = resolve(hopp, text);
    if (sent !== textAsAxiosSendsIt(filled, type)) throw cannotKeepVariable('the body');
    if (type !== givenType) {
      request.removeHeader('Content-Type');
      request.setHeader('Content-Type', type);
    }
    request.setBody({ contentType: 'text/plain', body: text });
    return sent;
  };

  // A GraphQL request looks just like this, and gets its body after the script.
  if (mode === 'application/json' && body === '' && request.method === 'POST') {
    throw new Error(
      `the body is empty JSON, or GraphQL, which a script cannot read. Set the body to None, or: ${USE_PROXY}`,
    );
  }
  if (!mode || !body) return sendNothing();
  if (/^HEAD$/i.test(request.method)) {
    console.log(`px-hmac: a browser sends no body with ${request.method}, so this request goes out without its body.`);
    return sendNothing();
  }
  if (mode === MULTIPART) {
    const [type, text] = multipartText(hopp, body as Entry[], givenType);
    return sendText(text, type);
  }
  if (typeof body !== 'string') throw new Error(FILE);
  const [typed, type] = [fillRandom(hopp, body), givenType ?? mode];
  if (mode !== FORM) return sendText(/[/+-]json\s*(;|$)/i.test(mode) ? jsonText(hopp, typed) : typed, type);

  const fields = readForm(typed);
  const filled = fields.map((field) => resolvePair(hopp, field));
  noteRepeats(filled);
  const byName = Object.entries(Object.fromEntries(filled.map(({ key, value }) => [key, value])));
  const needsEncoding = fields.some(({ key, value }) => hasVariableMatching(hopp, key + value, /[^\w.~-]/));
  // Only Hoppscotch can encode a variable's value. But if a name repeats, its command line sends only the last field.
  if (needsEncoding && byName.length === fields.length && !type.includes('application/json')) {
    request.setBody({ contentType: FORM, body: typed });
    return encodeForm(
      byName.map(([key, value]) => ({ key, value })),
      encodeStrictly,
    );
  }
  const pairs = fields.map((field) => writePair(hopp, field));
  if (pairs.includes(undefined)) throw cannotKeepVariable('the form');
  return sendText(pairs.join('&'), type);
}

/** Hoppscotch stores a form as `key: value` lines, with quotes where needed. A disabled line starts with #. */
function readForm(lines: string): Pair[] {
  const unquote = (part = ''): string => (part.startsWith('"') && isJson(part) ? JSON.parse(part) : part);
  return lines.split('\n').flatMap((line) => {
    const [, key, value] = /^("(?:[^"\\]|\\.)*"|[^#:][^:]*?)\s*(?::\s*([\s\S]*))?$/.exec(line.trim()) ?? [];
    return unquote(key) ? [{ key: unquote(key), value: unquote(value) }] : [];
  });
}

function multipartText(hopp: Hopp, all: Entry[], givenType: string | undefined): [type: string, text: string] {
  const entries = all.filter(({ key, active }) => key && active);
  if (entries.some((entry) => entry.isFile)) throw new Error(FILE);
  if (entries.some(({ key }) => hasVariableMatching(hopp, key, /["\r\n]/))) throw cannotKeepVariable('the form');
  const fields = entries.map(({ key, value, contentType }) => {
    const name = fillRandom(hopp, key);
    // Hoppscotch sends a field that has a content type as a file of the same name.
    return { key: name, value: fillRandom(hopp, value), contentType, filename: contentType && name };
  });
  return encodeMultipart(fields, givenType);
}

function jsonText(hopp: Hopp, withComments: string): string {
  const stringOrTrailingComma = /("[^"\\]*(?:\\.[^"\\]*)*")|,(?=\s*[\]}])/g;
  const json = stripJsonComments(withComments).replace(stringOrTrailingComma, (_, string?: string) => string ?? '');
  const filled = resolve(hopp, json);
  if (filled.trim() && !isJson(filled)) throw new Error('the body is not valid JSON. Correct it, or send it as text.');
  if (hasLongNumber(filled)) noteAsEntered('a long number is sent');
  return minifyJson(json);
}
